import pytest

from microtransit import Round, solve
from tests.service.documents import booking, small_round
from tests.solver.street import at, reasons, ride, solved, street, van

UNSURE = {"booked": 1, "mean": 1.5, "min": 1, "max": 4}
FIRST = ride("first", 10, 20, (10, 10), unserved_cost=50_000, load=UNSURE)
ACCESSIBLE = van(id="small", seats=1, wheelchairs=1)


@pytest.mark.parametrize(
    ("round_", "reason", "advice"),
    [
        (street(ride("x", 5, 9, load=5)), "party_too_large", "needs 5 seats, and the largest vehicle has 4"),
        (street(ride("x", 5, 9, load=UNSURE), vehicles=[van(seats=2)]), "risk_limit", "with 4 seats"),
        (street(FIRST, ride("x", 10, 20, (10, 10), load=UNSURE)), "risk_limit", "seats for it as booked"),
        (street(ride("x", 5, 9, wheelchairs=1)), "no_wheelchair_place", "1 wheelchair place"),
        (
            street(ride("x", 5, 9, wheelchairs=1, load=2), vehicles=[van(), ACCESSIBLE]),
            "no_wheelchair_place",
            "and 2 seats",
        ),
        (
            street(
                FIRST.model_copy(update={"wheelchairs": 1}),
                ride("x", 10, 20, (10, 10), load=0, wheelchairs=1),
                vehicles=[van(wheelchairs=1)],
            ),
            "no_wheelchair_place",
            "free then",
        ),
        (street(ride("x", 5, 25, max_ride_min=15)), "ride_limit", "takes 20 min"),
        (street(ride("x", 5, 9, (10, 20), due=(90, 99))), "ride_limit", "70 min apart"),
        (street(ride("x", 5, 25, (30, 40), due=(0, 45))), "impossible_windows", "drop-off at 06:50"),
        (street(ride("x", 5, 9, (30, 40)), now=at(41)), "too_late", "by 06:40"),
        (street(ride("x", 5, 9), now=at(1441), end=at(1442)), "too_late", "now 06:01 on 2027-03-03"),
        (street(ride("x", 30, 35, (10, 20))), "no_shift", "between 06:10 and 06:20"),
        (street(ride("x", 5, 9, (100, 110)), vehicles=[van(available_until=at(90))]), "no_shift", "shift"),
        (street(ride("x", 5, 9), out_of_service=["van-1"]), "no_shift", "in service"),
        (street(ride("x", 5, 9), vehicles=[van(count=0)]), "no_shift", "no vehicles"),
        (street(FIRST, ride("x", 2, 1, (12, 14))), "fleet_busy", "Add a vehicle"),
        (street(ride("x", 5, 9, unserved_cost=17)), "third_party_cheaper", "add 18.00"),
    ],
)
def test_each_reason(round_, reason, advice):
    _, plan = solved(round_)
    assert reasons(plan) == {"x": reason}
    assert advice in plan.unserved[0].detail
    assert "first" not in plan.unserved[0].detail


@pytest.mark.parametrize(
    ("slip", "advice"),
    [({"lon": 87.76}, "sign of its longitude"), ({"lat": -87.76, "lon": 41.87}, "order of")],
)
def test_a_place_on_another_continent_is_named_in_place_of_advice_about_times(slip, advice):
    request = booking(1)
    request["dropoff"] |= slip

    [unserved] = solve(Round.model_validate(small_round(requests=[request])), threads=1).unserved

    assert unserved.detail.startswith("Its drop-off is") and advice in unserved.detail

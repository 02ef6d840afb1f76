import pytest

from solver.check import check
from solver.dispatch.clock import advance
from solver.errors import InputError
from solver.report.round import write_round
from tests.solver.street import at, planned, ride, solved, street, van

UNSURE = {"booked": 1, "mean": 1.5, "min": 1, "max": 4}
LUNCH = [{"earliest": at(20), "latest": at(25), "duration_min": 10}]
STRETCH = {"max_work_min": 40, "break_min": 10}
FOLDING = [{"seats": 1, "wheelchairs": 1}]
APART = "A@5 a@15 B@40 b@50"


def own_plan(*routes, **fields):
    """A route is a string: A picks a up, a drops it off, and A@12 gives the minute."""

    def stop(text):
        name, _, minute = text.partition("@")
        time = {"time": at(float(minute)).isoformat()} if minute else {}
        return {"request": name.lower(), "kind": "pickup" if name.isupper() else "dropoff"} | time

    listed = [{"vehicle": f"van-{i}", "stops": [*map(stop, r.split())]} for i, r in enumerate(routes, 1)]
    return {"routes": listed} | fields


def with_breaks(route, *breaks):
    plan = own_plan(route)
    plan["routes"][0]["breaks"] = [{"start_time": at(start), "end_time": at(end)} for start, end in breaks]
    return plan


def rules(round_, plan):
    return sorted(violation.rule for violation in check(round_, plan))


def two_riders(a=None, b=None, **vehicle):
    return street(ride("a", 5, 15, **a or {}), ride("b", 10, 20, **b or {}), vehicles=[van(**vehicle)])


@pytest.mark.parametrize(
    ("round_", "plan", "expected"),
    [
        (two_riders(), own_plan("A B a b"), []),
        (two_riders(), own_plan("A@5 B@10 a@15 b@20", objective=40), []),
        (two_riders(), own_plan("A a", unserved=["b"], objective=10_030), []),
        (two_riders(a={"due": (60, 70), "max_ride_min": 10}), own_plan("A a B b"), []),
        (two_riders(), own_plan("A a"), ["missing_request"]),
        (two_riders(), own_plan("A a B b", unserved=["b"]), ["duplicate_request"]),
        (two_riders(), own_plan("A a B b Z z"), ["unknown_request"]),
        (two_riders(), own_plan("A a b B"), ["stop_order", "stop_order"]),
        (two_riders(count=2), own_plan("A a B", "b"), ["stop_order", "stop_order"]),
        (two_riders(), own_plan("A a", "B b"), ["too_many_vehicles", "unknown_vehicle"]),
        (two_riders(seats=1), own_plan("A B a b"), ["seats"]),
        (two_riders({"load": UNSURE}, {"load": UNSURE}), own_plan("A B a b"), ["risk"]),
        (two_riders({"wheelchairs": 1}), own_plan("A B a b"), ["wheelchairs", "wheelchairs"]),
        (two_riders({"window": (30, 40)}), own_plan("A@29 a B b"), ["early"]),
        (two_riders(b={"window": (0, 15)}), own_plan("A a B b"), ["late"]),
        (two_riders(b={"window": (0, 15), "soft": True}), own_plan("A a B b", objective=55), []),
        (two_riders(b={"promise": (0, 15)}), own_plan("A a B b"), ["promise"]),
        (two_riders(b={"promise": (0, 15)}), own_plan("A a", unserved=["b"]), ["promise"]),
        (two_riders({"max_ride_min": 15}), own_plan("A B b a"), ["ride_time"]),
        (two_riders(), own_plan("A@5 B@9 a@15 b@20"), ["travel_time"]),
        (two_riders(available_until=at(39)), own_plan("A B a b"), ["shift"]),
        (two_riders(available_from=at(3)), own_plan("A@5 B a b"), ["shift"]),
        (two_riders(max_duration_min=39), own_plan("A B a b"), ["duration"]),
        (two_riders().replace(out_of_service=["van-1"]), own_plan("A a", unserved=["b"]), ["out_of_service"]),
        (two_riders().replace(now=at(30)), own_plan("A@32 B a b"), ["past", "travel_time"]),
        (two_riders(breaks=LUNCH), with_breaks(APART, (20, 30)), []),
        (two_riders(breaks=LUNCH), with_breaks(APART), ["break"]),
        (two_riders(breaks=LUNCH), with_breaks(APART, (20, 29)), ["break"]),
        (two_riders(breaks=LUNCH), with_breaks(APART, (18, 30)), ["break"]),
        (two_riders(breaks=LUNCH), with_breaks(APART, (25, 36)), ["travel_time"]),
        (two_riders(breaks=LUNCH), with_breaks(APART, (20, 30), (29, 31)), ["break_place"]),
        (two_riders(), with_breaks("A@5 a@20 B@40 b@50", (5, 10)), ["break_place"]),
        (two_riders(**STRETCH), with_breaks(APART, (20, 30)), []),
        (two_riders(**STRETCH), with_breaks(APART, (21, 30)), ["work"]),
        (two_riders(**STRETCH), with_breaks(APART, (15, 28)), ["work"]),
        (two_riders(cost_per_duty_min=2), own_plan(APART, costs={"duty": 140}, objective=190), []),
        (two_riders(cost_per_duty_min=2), own_plan(APART, costs={"duty": 100}), ["costs"]),
        (two_riders({"load": 0, "wheelchairs": 1}, layouts=FOLDING), own_plan("A B a b"), []),
        (two_riders({"wheelchairs": 1}, layouts=FOLDING), own_plan("A B a b"), ["seats"]),
        (two_riders({"needs": ["lift"]}), own_plan("A B a b"), ["needs"]),
        (two_riders({"vehicle": "van-2"}, count=2), own_plan("A B a b"), ["pin"]),
        (two_riders({"private": True}), own_plan("A B a b"), ["private"]),
        (two_riders(b={"return_of": "a"}), own_plan("A a", unserved=["b"]), ["return"]),
        (two_riders(b={"return_of": "a"}), own_plan("B b", unserved=["a"]), ["return"]),
        (two_riders(b={"will_call": True}), own_plan("A a"), []),
        (two_riders(b={"will_call": True}), own_plan("A B a b"), ["will_call"]),
        (two_riders().replace(policy={"max_wait_min": 2}), own_plan("A@5 B@13 a b"), ["wait"]),
        (two_riders(b={"window": (25, 30)}).replace(policy={"max_wait_min": 2}), own_plan("A B a b"), []),
        (
            two_riders().replace(policy={"service_min": 0, "extra_ride_cost_per_min": 3}),
            own_plan("A B b a", costs={"extra_ride": 30}),
            [],
        ),
        (two_riders(), own_plan("A B a b", objective=39.9), ["objective"]),
        (two_riders(), own_plan("A B a b", costs={"travel": 30, "lateness": 10}), ["costs", "costs"]),
        (two_riders(), own_plan("A B a b", objective=40, bound=40.1), ["bound"]),
        (two_riders(), own_plan("A B a b", objective=40, bound=30, gap=0.1), ["bound"]),
        (two_riders(), own_plan("A B a b", most_served=2), []),
        (two_riders(), own_plan("A B a b", most_served=1), ["bound"]),
        (two_riders(), own_plan("A B a b", objective=40, bound=39.99, status="optimal"), ["status"]),
        (two_riders(), own_plan("A B a b", objective=40, status="optimal"), ["status"]),
    ],
)
def test_each_rule(round_, plan, expected):
    assert rules(round_, plan) == expected


def test_every_broken_rule_is_listed_with_its_request_and_vehicle():
    round_ = two_riders({"max_ride_min": 15}, {"window": (0, 8)}, seats=1, max_duration_min=30)
    assert {(v.rule, v.request, v.vehicle) for v in check(round_, own_plan("A B b a"))} == {
        ("late", "b", "van-1"),
        ("seats", "b", "van-1"),
        ("ride_time", "a", "van-1"),
        ("duration", None, "van-1"),
    }


@pytest.mark.parametrize("field", ["on_board", "late_min", "risk"])
def test_a_wrong_figure_at_a_stop(field):
    round_, plan = solved(two_riders())
    setattr(plan.routes[0].stops[0], field, getattr(plan.routes[0].stops[0], field) + 1)
    assert rules(round_, plan) == ["wrong_figure"]


def test_a_listed_breach_is_accepted_only_where_something_could_have_forced_it():
    round_ = two_riders(b={"window": (0, 15), "promise": (0, 15)})
    listed = [{"rule": "promise", "request": "b"}, {"rule": "late", "request": "b"}]
    assert rules(round_, own_plan("A a B b", breaches=listed)) == ["late"]
    in_progress = round_.replace(now=at(1))
    assert rules(in_progress, own_plan("A a B b", breaches=listed)) == []
    assert rules(in_progress, own_plan("A a B b", breaches=[{"rule": "late", "request": "a"}])) == [
        "late",
        "promise",
    ]


def test_the_past_cannot_be_rewritten():
    round_ = write_round(advance(planned(two_riders(count=2)), at(7)))
    assert rules(round_, own_plan("A B b a")) == []
    assert rules(round_, own_plan("A a B b")) == ["past"]  # it was already driving to b
    assert rules(round_, own_plan("A@6 B a b")) == ["past"]
    assert "past" in rules(round_, own_plan("", "A B a b"))


def test_listing_an_overfull_van_excuses_it_only_where_somebody_in_it_has_boarded():
    round_ = street(ride("a", 5, 15), ride("b", 10, 20), vehicles=[van(seats=1)], now=at(0))
    plan = own_plan("A B a b") | {"breaches": [{"rule": "seats", "request": "b"}]}
    assert rules(round_, plan) == ["seats"]
    boarded = {"request": "a", "kind": "picked_up", "time": at(5), "vehicle": "van-1"}
    assert rules(round_.replace(events=[boarded]), plan) == []


def test_times_without_an_offset_are_local_to_the_round():
    round_ = two_riders({"window": (30, 40)}).replace(timezone="Europe/Berlin")
    plan = own_plan("A B a b")
    plan["routes"][0]["stops"][0]["time"] = "2027-03-02T07:35"
    assert rules(round_, plan) == []


def test_a_route_may_name_only_its_vehicle_type():
    plan = own_plan("A a", "B b")
    for route in plan["routes"]:
        route["vehicle_type"] = route.pop("vehicle")[:3]
    assert rules(two_riders(count=2), plan) == []
    assert rules(two_riders(count=1), plan) == ["too_many_vehicles"]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        ([], "a plan is a JSON object"),
        ({}, "routes: Field required"),
        ({"routes": [{"stops": []}]}, r"routes\[0\]: needs a vehicle"),
        ({"routes": [{"vehicle": "van-1", "stops": [{"request": "a", "kind": "up"}]}]}, r"stops\[0\].kind"),
    ],
)
def test_what_is_not_a_plan_is_refused(document, message):
    with pytest.raises(InputError, match=message):
        check(two_riders(), document)

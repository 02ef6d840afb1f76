import pytest

from solver.errors import InputError
from solver.formats.rounds import validate_round

HERE = {"lat": 41.88, "lon": -87.77}
PICKED_UP = {"request": "a", "kind": "picked_up", "time": "2027-03-02T06:30", "vehicle": "van-1"}


def document(request=None, vehicle=None, **fields):
    return {
        "timezone": "America/Chicago",
        "start": "2027-03-02T06:00",
        "end": "2027-03-02T09:00",
        "vehicles": [{"id": "van", "seats": 4, "start": HERE} | (vehicle or {})],
        "requests": [{"id": "a", "pickup": HERE, "dropoff": HERE} | (request or {})],
    } | fields


def lunch(earliest, latest, minutes=30, **vehicle):
    window = {"earliest": f"2027-03-02T{earliest}", "latest": f"2027-03-02T{latest}"}
    return document(vehicle={"breaks": [window | {"duration_min": minutes}]} | vehicle)


def returns(due=None, **trips_out):
    """`a`, and a request for each further name that is the return of its value."""
    out = document({"dropoff": HERE | {"latest": due}})["requests"][0]
    pickup = HERE | {"earliest": "2027-03-02T06:59"}
    back = [
        {"id": name, "pickup": pickup, "dropoff": HERE, "return_of": of} for name, of in trips_out.items()
    ]
    return document(requests=[out, *back])


def journey(*calls):
    calls = [{"kind": kind, "request": "a", "time": f"2027-03-02T{time}"} for kind, time in calls]
    return {"now": "2027-03-02T07:00", "under_way": [{"vehicle": "van-1", "calls": calls}]}


@pytest.mark.parametrize(
    ("bad", "place", "cause"),
    [
        (document(colour="red"), "colour", "not permitted"),
        (document(timezone="Chicago"), "timezone", "IANA"),
        (document(start="2027-03-02"), "start", "date and time"),
        (document(start=1800000000), "start", "date and time"),
        (document(end="2027-03-02T05:00"), "end", "after start"),
        (document(end="2027-04-03T06:01"), "end", "744 hours"),
        (document(end="2027-03-04T06:01", travel={"hourly": [1] * 24}), "end", "48 hours"),
        (document(start="2027-03-14T02:30", end="2027-03-14T09:00"), "start", "does not exist"),
        (document(start="2027-11-07T01:30", end="2027-11-07T09:00"), "start", "occurs twice"),
        (document(name="a\x00"), "name", "NUL"),
        (document(vehicle={"seats": 10_001}), "vehicles[0].seats", "10000"),
        (document({"load": {"booked": 101, "min": 1, "mean": 2}}), "requests[0].load", "at most 100"),
        (document(vehicle={"seats": True}), "vehicles[0].seats", "number"),
        (document(vehicle={"start": {"lat": 1}}), "vehicles[0].start", "lat and lon"),
        (
            document(vehicles=[{"id": i, "count": 3000, "seats": 4, "start": HERE} for i in "ab"]),
            "vehicles",
            "5,000",
        ),
        (document({"id": "x" * 201}), "requests[0].id", "200"),
        (document(requests=document()["requests"] * 2), "requests[1].id", "used twice"),
        (document({"pickup": HERE | {"lat": 91}}), "requests[0].pickup.lat", "90"),
        (document({"pickup": HERE | {"lat": float("nan")}}), "requests[0].pickup.lat", "finite"),
        (
            document({"pickup": HERE | {"earliest": "2027-03-02T09:30"}}),
            "requests[0].pickup.earliest",
            "round's end",
        ),
        (
            document({"promised_from": "2027-03-02T07:00", "promised_until": "2027-03-02T06:50"}),
            "requests[0].promised_until",
            "before promised_from",
        ),
        (document({"load": 1.5}), "requests[0].load.booked", "integer"),
        (document({"load": {"booked": 1, "max": 3}}), "requests[0].load", "mean is required"),
        (document({"load": {"booked": 4, "max": 3}}), "requests[0].load", "booked 4 must lie between"),
        (
            document({"load": {"booked": 1, "max": 3, "mean": 2, "variance": 2}}),
            "requests[0].load",
            "variance",
        ),
        (document({"load": {"booked": 1, "histogram": {"1": 0}}}), "requests[0].load", "weight above 0"),
        (
            document({"load": {"booked": 1, "max": 3, "mean": 2}}, risk={"model": "histogram"}),
            "requests[0].load",
            "needs a histogram",
        ),
        (lunch("07:30", "07:00"), "vehicles[0].breaks[0].latest", "before earliest"),
        (lunch("07:00", "07:30", 0), "vehicles[0].breaks[0].duration_min", "1"),
        (lunch("08:40", "08:50"), "vehicles[0].breaks[0]", "cannot fit the shift, 06:00 to 09:00"),
        (lunch("06:10", "06:50", available_from="2027-03-02T07:00"), "vehicles[0].breaks[0]", "cannot fit"),
        (lunch("07:00", "07:30", max_duration_min=20), "vehicles[0].breaks[0].duration_min", "cannot fit"),
        (document(vehicle={"layouts": [{"wheelchairs": 1}]}), "vehicles[0].layouts[0].seats", "required"),
        (document({"needs": "lift"}), "requests[0].needs", "list"),
        (document({"vehicle": "van"}), "requests[0].vehicle", "no vehicle 'van'; its vehicles have names"),
        (returns(b="z"), "requests[1].return_of", "no request 'z'"),
        (returns(b="b"), "requests[1].return_of", "its own return"),
        (returns(b="c", c="b"), "requests[1].return_of", "makes a circle"),
        (returns(b="a", c="a"), "requests[2].return_of", "has a return already"),
        (returns("2027-03-02T07:00", b="a"), "requests[1].pickup.earliest", "07:00 or later"),
        (document(risk={"violation_probability": 0.6}), "risk.violation_probability", "0.5"),
        (document(travel={"source": "matrix", "minutes": [[0, 1]]}), "travel", "1 rows of 1"),
        (document(travel={"source": "matrix", "minutes": [[0]]}), "requests[0].pickup.index", "required"),
        (document(out_of_service=["van-2"]), "out_of_service[0]", "no vehicle"),
        (document(events=[PICKED_UP | {"request": "z"}]), "events[0].request", "no request"),
        (document(events=[PICKED_UP | {"vehicle": None}]), "events[0].vehicle", "required"),
        (document(events=[PICKED_UP, PICKED_UP]), "events[1]", "repeats"),
        (document(events=[PICKED_UP | {"time": "2028-03-02T06:30"}]), "events[0].time", "outside the round"),
        (document(events=[PICKED_UP], **journey(("pickup", "06:40"))), "events[0]", "not among the calls"),
        (document(**journey(("dropoff", "06:40"))), "under_way[0].calls[0]", "has not picked them up"),
        (
            document(**journey(("pickup", "06:40"), ("dropoff", "06:30"))),
            "under_way[0].calls[1].time",
            "before",
        ),
        (document(**journey(("pickup", "06:40")) | {"now": None}), "now", "required"),
    ],
)
def test_a_fault_names_its_field_and_its_cause(bad, place, cause):
    with pytest.raises(InputError) as refusal:
        validate_round(bad)
    assert refusal.value.faults[0].place == place
    assert cause in refusal.value.faults[0].cause


def test_every_time_gets_the_offset_of_the_zone():
    round_ = validate_round(document(start="2027-03-14T06:00Z", end="2027-03-14T09:00"))
    assert round_.start.isoformat() == "2027-03-14T00:00:00-06:00"
    assert round_.clock.minute(round_.end) == 8 * 60
    assert round_.clock.moment(150).isoformat() == "2027-03-14T03:30:00-05:00"


def test_a_null_stands_for_the_default():
    assert validate_round(document({"load": None}, policy=None)) == validate_round(document())


def test_a_round_in_progress_reads_back_as_it_was_written():
    round_ = validate_round(document(events=[PICKED_UP | {"party": 3}]))
    assert (round_.now, round_.requests[0].load.booked) == (round_.events[0].time, 3)
    assert validate_round(round_.model_dump(mode="json")) == round_
    assert round_.replace(name="x").events[0].booked == 1


def test_a_load_in_quotes_is_read_as_other_numbers_are():
    assert validate_round(document({"load": "2"})) == validate_round(document({"load": 2}))

"""Files of riders and standing orders as agencies keep them. All are synthetic."""

import pytest

from tests.needs import ROOT
from tests.service.agency import MARKET, MONDAY, TUESDAY, faults, ok

FIELD = ROOT / "tests/data/field"
ORDERS, RIDERS = "/v1/standing-orders/import", "/v1/riders/import"


@pytest.fixture
def office(sqlite_office):
    ok(send(sqlite_office, RIDERS, "riders-base.csv"))
    return sqlite_office


def send(office, path, file, **params):
    content = (FIELD / file).read_bytes() if file.endswith(".csv") else file
    return office.desk.post(path, content=content, params=params)


def order_file(**cells):
    """One order, with these cells added or replaced. An underscore in a header stands for a space."""
    usual = {"id": "x", "rider_id": "o1", "Days": "Tue", "Pickup_Time": "08:00"}
    cells = usual | {"dropoff_lat": 41.87, "dropoff_lon": -87.72} | cells
    return ",".join(cells).replace("_", " ") + "\n" + ",".join(f'"{cell}"' for cell in cells.values())


def stored(office, name="x"):
    return ok(office.desk.get(f"/v1/standing-orders/{name}"))


def days_booked(office, *days):
    return [day for day in days if office.requests(office.round(f"2027-03-{day:02}"))]


def party(record):
    return record["load"]["booked"], record["wheelchairs"]


def test_every_other_week_is_kept_and_monthly_is_refused(office):
    [fault] = faults(send(office, ORDERS, "orders-every-other-week.csv"))
    assert fault.startswith("row 3, column Frequency: 'Monthly' is no pattern that can be kept")

    ok(send(office, ORDERS, "orders-every-other-week.csv", skip_bad_rows=True))
    assert days_booked(office, 2, 4, 9, 16, 23) == [2, 16]


def test_an_order_has_a_party_of_its_own(office):
    ok(send(office, ORDERS, "orders-guests-wheelchair.csv"))
    assert party(office.requests(office.round(TUESDAY))["order-g1"]) == (1, 1)
    assert party(ok(office.desk.get("/v1/riders/o6"))) == (1, 0)


@pytest.mark.parametrize(
    ("cells", "expected"), [({"Wheelchair": "No", "Guests": 0}, (0, 1)), ({"Guests": 1}, (2, 1))]
)
def test_a_rider_who_later_takes_to_a_wheelchair_gets_one(office, cells, expected):
    ok(send(office, ORDERS, order_file(**cells)))
    ok(office.desk.patch("/v1/riders/o1", json={"wheelchairs": 1}))
    assert party(office.requests(office.round(TUESDAY))["order-x"]) == expected


def test_an_afternoon_without_pm_is_questioned(office):
    assert faults(send(office, ORDERS, "orders-afternoon-without-pm.csv")) == [
        "row 2, column Pickup Time: '1:30' may be at night or in the afternoon; add AM or PM"
    ]


def test_a_range_of_dates_is_a_hold(office):
    ok(send(office, ORDERS, "orders-hold-range.csv"))
    assert days_booked(office, 12, 15, 19, 26, 29) == [12, 29]


def test_days_are_ticked_in_columns(office):
    ok(send(office, ORDERS, "orders-day-columns.csv"))
    assert stored(office, "d1")["weekdays"] == ["mon", "wed", "fri"]


def test_a_return_may_be_after_midnight(office):
    ok(send(office, ORDERS, "orders-return-after-midnight.csv"))
    night = office.requests(office.round(TUESDAY, opens="18:00", end="2027-01-05T06:00"))
    assert night["return-n1"]["pickup"]["earliest"].startswith("2077-03-03T04:30")


def test_only_live_orders_are_stored(office):
    assert ok(send(office, ORDERS, "orders-status.csv"))["added"] == ["s1"]
    assert "Review" in faults(send(office, ORDERS, order_file(Status="Review")))[0]


def test_a_stored_order_stops_while_its_status_says_so(office):
    ok(send(office, ORDERS, order_file(Status="Active")))

    replies = [ok(send(office, ORDERS, order_file(Status="Suspended"))) for _ in range(2)]

    assert [reply["updated"] for reply in replies] == [["x"], []]
    assert office.requests(office.round(TUESDAY)) == {}
    ok(send(office, ORDERS, order_file(Status="Active")))
    assert list(office.requests(office.round("2077-03-09"))) == ["order-x"]


def test_a_file_leaves_what_it_has_no_column_for(office):
    ok(send(office, ORDERS, order_file()))
    own = {"onward": [{"dropoff": MARKET, "pickup_time": "11:00"}], "holds": [{"from": MONDAY}], "load": 3}
    before = ok(office.desk.patch("/v1/standing-orders/x", json=own))

    ok(send(office, ORDERS, order_file(Pickup_Time="9:00")))

    assert stored(office) == before | {"pickup_time": "09:00"}
    assert faults(send(office, ORDERS, order_file(Pickup_Time="12:00")))[0].startswith(
        "standing order x: onward"
    )


HOLD = {"holds": [{"from": "2027-03-15", "until": "2027-03-26"}]}


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        ({"Skip_Dates": "3/15/2027-3/26/2027, 4/6/2027"}, HOLD | {"except": ["2027-04-06"]}),
        ({"Skip_Dates": "March 15, 2027 to March 26, 2027"}, HOLD),
        ({"Hold_Start": "15.3.2027", "Hold_End": "26.3.2027"}, HOLD),
        ({"Frequency": "Bi-weekly", "from": TUESDAY}, {"every_weeks": 2}),
        ({"Frequency": "Weekly", "Repetition_Interval": 3, "from": TUESDAY}, {"every_weeks": 3}),
        ({"Frequency": "3x per week", "Days": "MWF"}, {"every_weeks": None}),
        ({"Pickup_Time": "04:30"}, {"pickup_time": "04:30"}),
        ({"Pickup_Time": "1:30 AM", "Return_Time": "4:00"}, {"return_time": "04:00"}),
        ({"Mobility_Aid": "Stretcher"}, {"wheelchairs": 1, "needs": ["stretcher"]}),
    ],
)
def test_patterns_are_read_as_people_write_them(office, cells, expected):
    ok(send(office, ORDERS, order_file(**cells)))
    assert {name: stored(office).get(name) for name in expected} == expected


def test_whatever_could_change_an_orders_rides_is_never_passed_over(office):
    doubtful = [
        {"Frequency": "Every other week"},
        {"Frequency": "2"},
        {"Frequency": "2x per week"},
        {"Frequency": "Daily", "Repetition_Interval": 2, "from": TUESDAY},
        {"Frequency": "Fortnightly", "Repetition_Interval": 3, "from": TUESDAY},
        {"Skip_Dates": "3/15-26"},
        {"Hold_End": "2027-03-26"},
        {"Pickup_Time": "08:00-08:30"},
        {"Mon": "X"},
        {"Days": "", "Mon": "08:00"},
        {"Week_of_Month": "1st"},
        {"Runs_on_Holidays": "No"},
        {"Second_Stop": "Pharmacy"},
        {"Round_Trip": "Yes"},
        {"Notes": "uses a wheelchair"},
    ]
    assert [cells for cells in doubtful if send(office, ORDERS, order_file(**cells)).status_code != 422] == []


def test_a_name_alone_never_updates_a_rider(office):
    [john] = ok(send(office, RIDERS, "riders-same-name-first-list.csv"))["added"]
    before = ok(office.desk.get(f"/v1/riders/{john}"))

    again = ok(send(office, RIDERS, "riders-same-name-first-list.csv"))
    namesake = send(office, RIDERS, "riders-same-name-second-list.csv")

    assert (again["added"], again["updated"], namesake.status_code) == ([], [], 409)
    assert john in namesake.json()["detail"] and ok(office.desk.get(f"/v1/riders/{john}")) == before
    assert (before["home"]["label"], before["wheelchairs"]) == ("1 Elm St", 1)
    same_home = "Name,Address,Lat,Lon,Notes\nJohn Brown,1 Elm St,41.9012,-87.7653,Ring twice"
    assert ok(send(office, RIDERS, same_home))["updated"] == [john]


@pytest.mark.parametrize(
    ("column", "cell", "expected"), [("Guests", 2, (2, 1)), ("Wheelchair", "No", (2, 0))]
)
def test_one_column_of_a_riders_party_leaves_the_rest(office, column, cell, expected):
    ok(send(office, RIDERS, "id,name,Wheelchair,PCA,Needs\nw,Some Rider,Yes,1,lift"))
    ok(send(office, RIDERS, f"id,name,{column}\nw,Some Rider,{cell}"))
    record = ok(office.desk.get("/v1/riders/w"))
    assert (party(record), record["needs"]) == (expected, ["lift"])


@pytest.mark.parametrize("column", ["Notes", "Needs", "Equipment"])
def test_a_riders_wheelchair_is_not_lost_in_another_column(office, column):
    assert "heelchair" in faults(send(office, RIDERS, f"name,{column}\nSome Rider,Power wheelchair"))[0]


def test_a_riders_apartment_may_have_its_own_column(office):
    ok(
        send(
            office, RIDERS, 'id,name,Address,Address 2,Lat,Lon\nw,Some Rider,"1 Elm St, Elgin",4B,41.9,-87.7'
        )
    )
    assert ok(office.desk.get("/v1/riders/w"))["home"]["label"] == "1 Elm St Apt 4B, Elgin"


def test_an_inactive_rider_is_marked_so_and_the_reply_says_that_their_orders_stop(office):
    ok(send(office, ORDERS, order_file()))
    loaded = ok(send(office, RIDERS, "id,name,Status\no1,Order Rider1,Inactive\no2,Order Rider2,Active"))
    assert loaded["notices"][-1] == "Made 1 rider inactive, which stops their standing orders."
    assert office.desk.get("/v1/riders/o1").json()["active"] is False

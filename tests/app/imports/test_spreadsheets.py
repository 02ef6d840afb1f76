"""Previews, and loading riders and standing orders."""

import io
import json

import openpyxl
import pytest

from tests.needs import ROOT, public_data
from tests.service.agency import HOME, faults, ok

EXPORT = """Trip,Sched Time,Day,Pickup LAT,Pickup LON,Dropoff LAT,Dropoff LON,Passenger Types,AM/WC
1,7:10,0,41.90,-87.76,41.87,-87.76,AM1,AM
2,8:20,0,41.91,-87.76,41.87,-87.75,"AM1,WH1",WC
3,9:30,1,41.92,-87.76,41.87,-87.74,XX,AM
"""
RIDERS = """Client ID,First Name,Last Name,Phone,Address,Latitude,Longitude,Wheelchair,PCA,Needs
007,Mary,Johnson,555-0100,12 Elm St,41.9012,-87.7653,yes,1,lift
008,José,Núñez,,,,,no,,
"""
ORDER_HEADER = "Rider Name,Days,Dropoff Lat,Dropoff Lon,Appointment Time,Return Time,Start Date,Skip Dates"


def send(office, path, text, **params):
    if "profile" in params:
        params["profile"] = json.dumps(params["profile"])
    return office.desk.post(path, content=text, params=params)


def order_row(name="Mary Johnson", days="MWF", due="9:00 AM", back="", start="", skip=""):
    return f'\n"{name}","{days}",41.87,-87.76,{due},{back},{start},"{skip}"'


def test_a_preview_guesses_is_corrected_and_is_remembered_for_those_headers(office):
    path = office.round()

    first = ok(send(office, f"{path}/requests/preview", EXPORT))

    guessed = {column["header"]: column["read_as"] for column in first["columns"] if column["guessed"]}
    assert guessed == {"Sched Time": "pickup_time", "Passenger Types": "passengers", "AM/WC": "wheelchairs"}
    meanings = {code["code"]: code["meaning"] for code in first["codes"]}
    assert meanings == {"AM1": "1", "AM1,WH1": "2", "XX": None, "AM": "0", "WC": "1"}
    assert first["columns"][2]["values"] == [{"value": "0", "rows": 2}, {"value": "1", "rows": 1}]
    assert (first["ready"], [error["cause"] for error in first["errors"]]) == (
        False,
        ["is not read, but its '0' could change who rides, when or in what", "'XX' is not a number"],
    )
    assert "The column Day has 2 values" in first["notices"][0]
    assert [(row["row"], row["item"]["wheelchairs"]) for row in first["first"]] == [(2, 0), (3, 1)]

    profile = first["profile"] | {"where": {"Day": ["0"]}}
    second = ok(send(office, f"{path}/requests/preview", EXPORT, profile=profile))
    assert (second["ready"], second["origin"], second["kept_rows"], second["total_rows"]) == (
        True,
        "given",
        2,
        3,
    )
    assert office.requests(path) == {}
    ok(send(office, f"{path}/requests", EXPORT, profile=profile, remember=True))
    assert list(office.requests(path).values()) == [row["item"] for row in second["first"]]

    again, other = (
        ok(send(office, f"{office.round('2077-03-02')}/requests/preview", text))
        for text in (
            EXPORT.replace("Trip,", "TRIP,").replace("7:10", "7:15"),
            EXPORT.replace("Trip,", "Run,"),
        )
    )
    assert (again["origin"], again["profile"], again["ready"]) == ("remembered", second["profile"], True)
    assert other["origin"] == "guessed"


def test_the_guesses_read_a_day_of_chattanooga_as_its_profile_does(sqlite_office):
    office, example = sqlite_office, ROOT / "examples/chattanooga"
    data, fleet = (
        public_data("trips/chattanooga-bookings.csv").read_bytes(),
        (example / "fleet.json").read_text(),
    )
    paths = [office.api.post(json.loads(fleet), solve=False) for _ in range(2)]

    shown = ok(send(office, f"{paths[0]}/requests/preview", data))

    assert any("ldate has 30 values" in notice for notice in shown["notices"])
    for path, profile in zip(
        paths, [shown["profile"], json.loads((example / "profile.json").read_text())], strict=True
    ):
        ok(send(office, f"{path}/requests", data, profile=profile, where="ldate=0"))
    assert office.requests(paths[0]) == office.requests(paths[1]) and len(office.requests(paths[0])) > 100


def test_a_file_that_cannot_be_read_yet_still_shows_what_there_is_to_choose_from(sqlite_office):
    workbook, data = openpyxl.Workbook(), io.BytesIO()
    for sheet in (workbook.active, workbook.create_sheet("Old")):
        sheet.append(["Name", "Mobile"]), sheet.append(["Mary Johnson", "555-0100"])
    workbook.save(data)

    unnamed = ok(send(sqlite_office, "/v1/riders/preview", "Who,Where\nMary,Here"))
    unchosen = ok(send(sqlite_office, "/v1/riders/preview", data.getvalue()))
    chosen = ok(send(sqlite_office, "/v1/riders/preview", data.getvalue(), sheet="Old"))

    assert [column["samples"] for column in unnamed["columns"]] == [["Mary"], ["Here"]]
    assert [(error["column"], error["cause"]) for error in unnamed["errors"]] == [("name", "is missing")]
    assert (unchosen["sheets"], unchosen["ready"]) == (["Sheet", "Old"], False)
    assert chosen["first"][0]["item"]["phone"] == "555-0100"
    assert faults(send(sqlite_office, "/v1/riders/preview", "")) == [": the file is empty"]


def test_riders_are_loaded_and_a_second_file_changes_only_what_it_states(office):
    assert ok(send(office, "/v1/riders/import", RIDERS))["added"] == ["007", "008"]
    mary = ok(office.desk.get("/v1/riders/007"))

    same = ok(send(office, "/v1/riders/import", RIDERS))
    notes = ok(
        send(office, "/v1/riders/import", 'Name,Phone,Notes\n"JOHNSON, Mary",5550100,Ring\nNew Rider,,')
    )

    assert (mary["name"], mary["home"], mary["needs"]) == ("Mary Johnson", HOME, ["lift"])
    assert (mary["load"]["booked"], mary["wheelchairs"]) == (1, 1)
    assert (same["added"], same["updated"], len(notes["added"]), notes["updated"]) == ([], [], 1, ["007"])
    changes = {"name": "JOHNSON, Mary", "phone": "5550100", "notes": "Ring"}
    assert ok(office.desk.get("/v1/riders/007")) == mary | changes


def test_a_file_of_riders_with_a_fault_is_refused_whole_by_row(sqlite_office):
    sqlite_office.round()
    rows = [
        "007,A,B,,,,,,,",
        "1,,,555,,,,,,",
        "2,A,C,,,41.9,87.76,,,",
        "3,A,D,,,41.9,,,,",
        "4,A,E,,9 Ash St,,,,,",
    ]

    refused = send(sqlite_office, "/v1/riders/import", RIDERS + "\n".join(rows))

    causes = ["duplicate of row 2", "is empty", "wrong sign", "both a latitude", "not been used before"]
    assert [cause in fault for cause, fault in zip(causes, faults(refused), strict=True)] == [True] * 5
    assert [error["row"] for error in refused.json()["errors"]] == [4, 5, 6, 7, 8]
    assert sqlite_office.items("/v1/riders") == []


def test_orders_are_loaded_once_and_make_a_round(office):
    office.rider()
    rows = order_row("johnson, mary", back="Will Call", start="3/1/2077", skip="3/3/2077, 3/15/2077")
    text = ORDER_HEADER + rows + order_row(days="Mon-Tue", due="2:30 PM", back="16:00")

    first, second = (ok(send(office, "/v1/standing-orders/import", text)) for _ in range(2))

    assert (len(first["added"]), second["added"]) == (2, [])
    weekly, daily = (ok(office.desk.get(f"/v1/standing-orders/{name}")) for name in first["added"])
    assert (weekly["from"], weekly["except"]) == ("2077-03-01", ["2077-03-03", "2077-03-15"])
    assert (weekly["pickup"], weekly["return_time"], daily["appointment_time"]) == (
        HOME,
        "will_call",
        "14:30",
    )
    assert len(office.requests(office.round())) == 4


def test_weekdays_are_read_as_people_write_them_and_never_guessed(sqlite_office):
    sqlite_office.rider()
    expected = {
        "M/W/F": "mon wed fri",
        "Mon-Wed-Fri": "mon wed fri",
        "Mon-Wed": "mon tue wed",
        "M-F": "mon tue wed thu fri",
        "MTWTF": "mon tue wed thu fri",
        "TThS": "tue thu sat",
        "TTS": "tue thu sat",
        "Tues. and Thursdays": "tue thu",
        "Fri to Mon": "mon fri sat sun",
        "weekends": "sat sun",
        "Sun": "sun",
        "T": None,
        "S": None,
        "M T": None,
        "1,3,5": None,
        "every other Monday": None,
    }

    def read(days):
        rows = ok(send(sqlite_office, "/v1/standing-orders/preview", ORDER_HEADER + order_row(days=days)))[
            "first"
        ]
        return " ".join(rows[0]["item"]["weekdays"]) if rows else None

    assert {days: read(days) for days in expected} == expected


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        (order_row("Nobody"), "column Rider Name: 'Nobody' is not among the riders"),
        (order_row("Twin"), "column Rider Name: 2 riders are called 'Twin'"),
        (order_row("No Home"), "no home is stored"),
        (order_row(start="3/2/2077"), "column Start Date: '3/2/2077' may be 2077-02-03 or 2077-03-02"),
        (order_row(back="2:00"), "row 2: return_time 02:00 must be after appointment_time 09:00"),
        (order_row(due=""), "needs a pickup_time or an appointment_time"),
    ],
)
def test_a_doubtful_order_is_refused_with_its_row(sqlite_office, row, fault):
    office = sqlite_office
    (
        office.rider(),
        office.rider("a", "Twin"),
        office.rider("b", "Twin"),
        office.rider("c", "No Home", home=None),
    )

    [found] = faults(send(office, "/v1/standing-orders/import", ORDER_HEADER + row + order_row()))

    assert found.startswith("row 2") and fault in found
    assert office.items("/v1/standing-orders") == []


def test_a_loaded_order_that_repeats_another_gets_a_notice(sqlite_office):
    sqlite_office.rider(), sqlite_office.order()
    loaded = ok(send(sqlite_office, "/v1/standing-orders/import", ORDER_HEADER + order_row()))
    assert loaded["notices"] == [
        f"The order {loaded['added'][0]} of rider u1 goes at the same time as the rider's order o1, "
        "on Mon, Wed. Both will be booked."
    ]


@pytest.mark.parametrize("path", ["riders/import", "riders/preview", "standing-orders/import"])
def test_json_is_refused_as_json(sqlite_office, path):
    reply = sqlite_office.desk.post(f"/v1/{path}", json=[{"name": "Mary Johnson"}])
    assert faults(reply) == [": the file is JSON, where a table is expected: CSV, TSV or xlsx"]


def test_advice_names_query_parameters_and_not_the_commands_options(sqlite_office):
    office, path = sqlite_office, sqlite_office.round()
    header = "date,pickup_lat,pickup_lon,dropoff_lat,dropoff_lon,pickup_time"
    other_day = f"{header}\n2077-03-09,41.9,-87.76,41.87,-87.76,9:00"

    assert faults(send(office, "/v1/riders/import", "Who,Phone\nMary,1")) == [
        "row 1, column name: is missing; name its header with ?column=name=HEADER"
    ]
    assert ok(send(office, "/v1/riders/import", "Name,Mobile\nMary,1"))["notices"][0].endswith(
        "If it holds phone, add ?column=phone=HEADER."
    )
    assert "; ?skip_other_days=true leaves" in faults(send(office, f"{path}/requests", other_day))[0]
    assert "with ?column=" in faults(send(office, f"{path}/loads", "Who,Phone\nMary,1"))[0]


@pytest.mark.parametrize("label", ["Total", "GRAND TOTAL", "Totals:"])
def test_a_row_of_totals_is_no_rider(sqlite_office, label):
    text = f"Name,Wheelchairs\nTotal Care Home,1\n{label},1"
    refused = send(sqlite_office, "/v1/riders/import", text)
    assert faults(refused) == ["row 3: is a row of totals; delete it"]
    assert len(ok(send(sqlite_office, "/v1/riders/import", text, skip_bad_rows=True))["added"]) == 1


def test_a_riders_need_is_the_fleets_feature_in_any_case(sqlite_office):
    office = sqlite_office
    ok(send(office, "/v1/riders/import", RIDERS.replace("lift", "Lift")))
    office.order(rider_id="007")
    assert office.requests(office.round())["order-o1"]["needs"] == ["lift"]

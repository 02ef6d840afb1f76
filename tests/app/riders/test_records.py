import logging
from concurrent.futures import ThreadPoolExecutor

from tests.service.agency import CLINIC, HOME, MARKET, faults, ok
from tests.service.documents import booking, small_round

NAMES = [
    "Mary Johnson",
    "José Núñez",
    "Seán O\u2019Neill",
    "Søren Łukasz-Weiß",
    "Johnson Maryland",
    "山田太郎",
]


def test_a_record_is_stored_changed_and_erased(office):
    added = office.desk.post(
        "/v1/riders", json={"name": " Mary Johnson ", "phone": "555-0100", "notes": "Ring"}
    )
    path = added.headers["Location"]
    assert (added.status_code, added.json()["name"]) == (201, "Mary Johnson")
    assert ok(office.desk.get(path)) == added.json()

    changed = ok(office.desk.patch(path, json={"notes": None, "home": HOME}))

    assert changed == added.json() | {"notes": None, "home": HOME} == ok(office.desk.get(path))
    assert [office.desk.delete(path).status_code for _ in range(2)] == [204, 404]
    assert office.desk.get(path).status_code == 404


def test_a_rider_in_a_wheelchair_takes_no_seat_unless_one_is_asked_for(sqlite_office):
    office = sqlite_office

    def seats(rider_id, **changes):
        return ok(office.desk.patch(f"/v1/riders/{rider_id}", json=changes))["load"]["booked"]

    assert office.rider("alone", wheelchairs=1)["load"]["booked"] == 0
    assert office.rider("escorted", wheelchairs=1, load=1)["load"]["booked"] == 1
    assert [seats("alone", wheelchairs=0), seats("alone", wheelchairs=1), seats("alone", phone="1")] == [
        1,
        0,
        0,
    ]
    assert [seats("escorted", wheelchairs=1), seats("escorted", wheelchairs=0)] == [1, 2]


def test_a_bad_record_is_refused_with_its_cause(sqlite_office):
    desk = sqlite_office.desk
    sqlite_office.rider()

    assert faults(desk.post("/v1/riders", json={"name": " "})) == ["name: is empty"]
    assert "seat or a wheelchair" in faults(desk.post("/v1/riders", json={"name": "A", "load": 0}))[0]
    assert faults(desk.patch("/v1/riders/u1", json={"home": {"label": "Elm St"}}))[0].startswith("home.lat")
    assert faults(desk.patch("/v1/riders/u1", json={"id": "u2"})) == ["id: cannot be changed"]


def test_of_callers_who_add_one_id_at_once_one_succeeds(office):
    def add(number):
        return office.desk.post("/v1/riders", json={"id": "u1", "name": f"Rider {number}"}).status_code

    with ThreadPoolExecutor(4) as pool:
        statuses = list(pool.map(add, range(4)))

    assert sorted(statuses) == [201, 409, 409, 409]
    assert ok(office.desk.get("/v1/riders/u1"))["name"] == f"Rider {statuses.index(201)}"


def test_the_search_forgives_case_accents_order_and_punctuation(office):
    for number, name in enumerate(NAMES):
        office.rider(f"id{number}", name, phone=f"(312) 555-010{number}")
    expected = {
        "JOHNSON, Mary": [4, 0],
        "mary johnson marylan": [4],
        "nunez jo": [1],
        "Jose\u0301": [1],
        "o'neill": [2],
        "oneill": [2],
        "O Neill": [2],
        "soren weiss luk": [3],
        "太郎": [5],
        "555-0103": [3],
        "id1": [1],
        "ary": [],
        "%": [],
        "_": [],
        "\0": [],
    }

    found = {
        text: [NAMES.index(item["name"]) for item in office.items("/v1/riders", q=text)] for text in expected
    }

    assert found == expected


def test_the_list_comes_in_pages_by_name(office):
    for name in "CAB":
        office.rider(f"id-{name}", name)

    first = ok(office.desk.get("/v1/riders", params={"limit": 2}))
    second = ok(office.desk.get("/v1/riders", params={"limit": 2, "cursor": first["next"]}))

    assert [item["name"] for item in first["items"] + second["items"]] == ["A", "B", "C"]
    assert second["next"] is None


def test_a_riders_usual_places_and_a_rounds_riders_follow_from_bookings(office):
    office.rider(), office.rider("u2", "Someone Else")
    trips = [
        booking(n, rider_id="u1", pickup=HOME, dropoff=to) for n, to in enumerate([CLINIC, MARKET, MARKET])
    ]
    path = office.api.post(small_round(requests=[*trips, booking(9)]), solve=False)

    [found] = office.items("/v1/riders", q="mary")

    assert [place["label"] for place in found["usual"]] == ["Corner Market", "Dialysis Center"]
    assert office.items("/v1/riders/u1/places") == [HOME, *found["usual"]]
    assert [rider["name"] for rider in office.items(f"{path}/riders")] == ["Mary Johnson"]


def test_orders_follow_a_rider_to_a_new_home(sqlite_office):
    office = sqlite_office
    office.rider(), office.order("from-home"), office.order("from-market", pickup=MARKET)
    new = {"label": "7 Oak St", "lat": 41.91, "lon": -87.76}

    ok(office.desk.patch("/v1/riders/u1", json={"home": new}))

    assert [order["pickup"] for order in office.items("/v1/standing-orders")] == [new, MARKET]
    assert office.labels("st") == ["7 Oak St"]


def test_erasing_a_rider_leaves_no_trace_in_the_files_or_the_log(geocoding_office, geocoder, caplog):
    office = geocoding_office
    caplog.set_level(logging.DEBUG, "app")
    geocoder.knows("77 Quince Row", ("77 Quince Row", 41.9, -87.77, 30))
    [home] = office.items("/v1/places", q="77 Quince Row")
    rider = {"id": "zq", "name": "Zebulon Quill", "phone": "555-0177", "home": home}
    ok(office.desk.post("/v1/riders", json=rider, headers={"Idempotency-Key": "a"}))
    order = {"rider_id": "zq", "weekdays": ["mon"], "dropoff": CLINIC, "pickup_time": "08:00"}
    ok(office.desk.post("/v1/standing-orders", json=order, headers={"Idempotency-Key": "b"}))
    office.rider(), office.items("/v1/riders", q="Zebulon")
    phone = office.api.rider("zq")

    ok(office.desk.delete("/v1/riders/zq"))

    stored = office.api.stored_bytes()
    logged = repr([vars(record) for record in caplog.records if record.name.startswith("app")]).encode()
    assert b"Mary Johnson" in stored and b"/v1/riders" in logged
    for secret in (b"zebulon", b"555-0177", b"quince"):
        assert secret not in (stored + logged).lower()
    assert office.items("/v1/standing-orders") == []
    assert phone.get("/v1/riders/zq/pickups").status_code == 401


def test_a_home_or_a_corrected_place_on_another_continent_gets_a_notice(sqlite_office):
    office = sqlite_office
    office.round()
    swapped = {"lat": HOME["lon"], "lon": HOME["lat"]}

    def notices(method, path, **body):
        return ok(office.desk.request(method, path, json=body)).get("notices")

    assert office.rider(home=swapped)["notices"] == [
        "The home is 14,821 km from the nearest depot. Check the order of its lat and lon."
    ]
    [negated] = notices("PATCH", "/v1/riders/u1", home=HOME | {"lon": -HOME["lon"]})
    assert negated.endswith("Check the sign of its longitude.")
    assert notices("PATCH", "/v1/riders/u1", home=HOME) is None
    assert "order of its lat and lon" in notices("PUT", "/v1/places", **HOME | swapped)[0]

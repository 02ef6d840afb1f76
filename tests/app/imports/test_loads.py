from tests.service.documents import at, booking, small_round

HISTORY = "Booked,Came,Lat,Lon,Time\n" + "1,3,41.9022,-87.7653,6:30\n" * 95


def test_an_uploaded_history_is_previewed_then_applied(sqlite_api):
    path = sqlite_api.post(small_round(1), solve=False)

    def post(**query):
        return sqlite_api.dispatcher.post(f"{path}/loads", content=HISTORY, params=query)

    def load():
        return sqlite_api.viewer.get(path).json()["requests"][0]["load"]

    refused = post(apply=True)
    assert (refused.status_code, refused.json()["errors"][0]["column"]) == (422, "actual")
    [estimate] = post(column="actual=Came").json()["estimates"]
    assert (estimate["trips"]["area"], estimate["max"], round(estimate["mean"], 1)) == (95, 3, 2.9)
    assert load() == {"booked": 1}
    assert post(column="actual=Came", apply=True).json()["applied"]
    assert load() == {"booked": 1, "histogram": estimate["histogram"]}


def test_counted_parties_join_the_history_until_their_round_is_erased(api):
    reports = [("r1", "picked_up", 31, 3), ("r1", "dropped_off", 40, 3), ("r2", "picked_up", 45, None)]
    events = [
        {"request": request, "kind": kind, "time": at(minute), "party": party, "vehicle": "van-1"}
        for request, kind, minute, party in reports
    ]
    past = api.post(small_round(events=events), solve=False)
    path = api.post(small_round(requests=[booking(1)]), solve=False)

    informed = api.dispatcher.post(f"{path}/loads").json()
    api.dispatcher.delete(past)
    assumed = api.dispatcher.post(f"{path}/loads").json()

    assert (informed["recorded_trips"], informed["estimates"][0]["trips"]["area"]) == (1, 1)
    assert informed["estimates"][0]["histogram"]["3"] > assumed["estimates"][0]["histogram"]["3"]
    assert (assumed["recorded_trips"], len(assumed["notices"])) == (0, 1)

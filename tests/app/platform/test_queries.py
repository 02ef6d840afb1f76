"""A query is read whole, or refused."""

import re

from tests.service.documents import small_round


def faults(reply):
    assert reply.status_code == 422, (reply.request.url, reply.text)
    return {error["place"]: error["cause"] for error in reply.json()["errors"]}


def test_every_route_refuses_an_unknown_parameter_and_names_those_that_it_documents(sqlite_api):
    paths = sqlite_api.anonymous.get("/openapi.json").json()["paths"]
    assert len(paths) > 50

    for path, operations in paths.items():
        for method, operation in operations.items():
            documented = {item["name"] for item in operation.get("parameters", ()) if item["in"] == "query"}
            for_riders = operation.get("security") == [{"key": ["rider"]}]
            client = sqlite_api.rider("x") if for_riders else sqlite_api.admin
            reply = client.request(method, re.sub(r"\{.*?\}", "x", path), params={"colour": ""})

            named = faults(reply)["colour"].removeprefix("is not a parameter of this call, which takes ")
            assert set(named.split(", ")) == (documented or {"none"}), (method, path)


def test_a_report_on_one_rider_is_not_answered_with_everyones(sqlite_api):
    address = "/v1/report?from=2027-03-01&until=2027-03-31&rider_id=u-1"

    assert faults(sqlite_api.viewer.get(address)) == {
        "rider_id": "is not a parameter of this call, which takes from, until, by"
    }
    assert sqlite_api.anonymous.get(address).status_code == 401


def test_a_change_with_a_misspelt_or_doubled_parameter_does_nothing(sqlite_api):
    for query, place in (("slove=false", "slove"), ("solve=false&solve=true", "solve")):
        assert list(faults(sqlite_api.dispatcher.post(f"/v1/rounds?{query}", json=small_round()))) == [place]

    assert sqlite_api.viewer.get("/v1/rounds").json()["items"] == []


def test_a_parameter_that_takes_several_values_may_repeat(sqlite_api):
    query = {"column": ["id=Member", "name=Called"]}

    reply = sqlite_api.dispatcher.post(
        "/v1/riders/import", content="Member,Called\nu-1,Example\n", params=query
    )

    assert reply.json()["added"] == ["u-1"]

"""Generated calls, valid and not, get no 500 and no reply that departs from the OpenAPI document.

Random bodies rarely pass validation, so each example is also sent with one value made awkward.
"""

import copy
import json
import re
from datetime import UTC, datetime, timedelta
from functools import cache

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from app.accounts import keys, users
from app.directory import riders
from app.directory.rider import Rider
from app.fleet.records import DRIVERS, VEHICLES, Driver, Vehicle
from app.fleet.tables import TemplateRow
from app.log.changes import SERVICE
from app.orders import store as orders
from app.orders.order import StandingOrder
from app.platform.fields import new_id
from app.platform.http.examples import rounds as examples
from app.platform.http.examples.agency import DRIVER, ORDER, RIDER, VEHICLE
from app.platform.http.examples.dates import with_coming_dates
from app.platform.http.examples.day import MOVE, NEXT_ROUND
from app.rounds.rounds import settings_document
from app.solving.service import take_plan
from app.trips.store import find_in_round
from solver.documents.round import Round
from solver.report.risk import risk_report
from solver.solve import solve

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
# These need a rider, or a sender. A drawn sender would be called at whatever host was drawn.
NOT_FOR_A_DISPATCHER = re.compile(r"/v1/(me/(rider|token)|rider-sign-in|messages/(test|stop))")
# These rightly answer a drawn password or link with 401, 404 or 429, so they have a test of their own.
SIGNING_IN = re.compile(r"/v1/(session|password|invitee|provider-)")
AWKWARD = {
    "number": [0, -1, 100, 1e-320, 1e308, 2**63, True, "1"],
    "time": ["0001-01-01T00:00+23:59", "9999-12-31T23:59:59.999999-23:59", "2027-03-02T09:00", 0],
    "text": ["", "\0", "a/b %00 🚐", "x" * 200, 7],
    "any": [None, [], {}],
}


@cache
def example_day(document):
    round_ = Round.model_validate_json(document)
    plan = solve(round_, work_limit=2, threads=1)
    return round_, {"plan": plan, "report": risk_report(round_, plan)}


def known_ids(api):
    """Of a newly stored, solved round."""
    round_, outcome = example_day(json.dumps(with_coming_dates(examples.ROUND)))
    with api.database.write() as session:
        context = api.rounds.create(session, round_, SERVICE)
        take_plan(context, **outcome)
        riders.save_riders(session, [Rider(id="u-204", **RIDER)])
        orders.save_orders(
            session, [StandingOrder(id="o1", pickup=RIDER["home"], **with_coming_dates(ORDER))]
        )
        template = settings_document(round_)
        session.merge(TemplateRow(name="weekday", document=template))
        session.merge(TemplateRow(name="saturday", document=template))
        VEHICLES.save(session, Vehicle(**VEHICLE | {"id": "14"}), SERVICE)
        DRIVERS.save(session, Driver(**DRIVER | {"id": "d-4"}), SERVICE)
        trip_id = find_in_round(session, round_id=context.row.id, request_id="r1").id
        user = users.add_user(session, SERVICE, email=f"{new_id()}@example.org", role="viewer", name=None)
        key = keys.create_key(session, role="viewer")
    today = datetime.now(UTC).date()
    ids = {
        "user_id": user.id,
        "key_id": keys.id_of(key),
        "round_id": context.row.id,
        "change_id": context.change,
        "trip_id": trip_id,
        "date": str(today + timedelta(days=9 - today.weekday())),  # A Wednesday to come.
        "vehicle_id": "14",
        "driver_id": "d-4",
        "request_id": "r1",
        "vehicle": "van-1",
        "kind": "picked_up",
        "study_id": "none",
    } | dict.fromkeys("zxy", 0)
    return ids | {"rider_id": "u-204", "order_id": "o1", "name": "weekday"}


def operations(api, *, signing_in=False):
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    schema = schemathesis.openapi.from_dict(api.anonymous.get("/openapi.json").json(), config=config)
    found = (result.ok() for result in schema.get_all_operations())
    found = (operation for operation in found if bool(SIGNING_IN.match(operation.path)) == signing_in)
    return [operation for operation in found if not NOT_FOR_A_DISPATCHER.match(operation.path)]


def aim(case, ids):
    case.path_parameters = {part.name: ids[part.name] for part in case.operation.path_parameters}
    for condition in ("if-match", "if-none-match"):
        case.headers.pop(condition, None)
    if case.path.endswith("/stream"):
        case.query["until_idle"] = "true"


def call(api, case):
    sent = case.as_transport_kwargs(base_url="http://testserver")
    if isinstance(sent.get("data"), bytes | str):
        sent["content"] = sent.pop("data")
    headers = {name: str(value).encode("latin-1") for name, value in sent["headers"].items()}
    arguments = {name: sent[name] for name in ("params", "json", "content") if name in sent}
    reply = api.admin.request(sent["method"], sent["url"], headers=headers, **arguments)
    case.validate_response(reply, checks=CHECKS)
    return reply.status_code


def fuzz(api, operation, mode, count):
    ids, statuses = known_ids(api), set()

    @settings(max_examples=count, phases=[Phase.generate])
    @given(case=operation.as_strategy(generation_mode=mode), blind=st.sampled_from([False] * 3 + [True]))
    def check(case, blind):
        if not blind:  # A drawn id or ETag would never get past the 404 or 412.
            aim(case, ids)
        statuses.add(call(api, case))

    try:
        check()
    except Unsatisfiable:
        assert mode is GenerationMode.NEGATIVE  # It takes no input that could be wrong.
    return statuses


@pytest.mark.parametrize(
    ("database", "mode", "count"),
    [
        pytest.param("sqlite", GenerationMode.POSITIVE, 3, marks=pytest.mark.slow),
        *(pytest.param("postgres", mode, 5, marks=pytest.mark.slow) for mode in GenerationMode),
    ],
)
def test_every_operation_keeps_to_the_schema(make_api, database, mode, count):
    api = make_api(database)

    statuses = set().union(*(fuzz(api, operation, mode, count) for operation in operations(api)))

    assert {200, 404, 422} <= statuses
    assert not {401, 403, 429, 503} & statuses


def variants(value):
    """Copies that differ from `value` in one place."""
    yield from AWKWARD["any"]
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for variant in variants(value[key]):
                changed = copy.copy(value)
                changed[key] = variant
                yield changed
    elif isinstance(value, str):
        yield from AWKWARD["time" if re.match(r"20\d\d-", value) else "text"]
    else:
        yield from AWKWARD["number"]


def example_bodies(api, **which):
    for operation in operations(api, **which):
        content = operation.definition.raw.get("requestBody", {}).get("content", {}).get("application/json")
        if content:
            yield operation, content.get("example") or content["schema"]["examples"][0]


def send(api, operation, body, ids):
    if isinstance(body, dict) and body.get("to_round") == MOVE["to_round"]:
        later = with_coming_dates(examples.ROUND | NEXT_ROUND | {"requests": []})
        body = body | {"to_round": api.post(later, solve=False).rpartition("/")[2]}
    if operation.path.endswith(("/sheets", "/seen")):  # A run gets its version when it is read.
        api.dispatcher.get(f"/v1/rounds/{ids['round_id']}/runs")
    if operation.path.endswith("/refer/result"):
        api.dispatcher.post(f"/v1/trips/{ids['trip_id']}/refer", json={"provider": "Cabs", "cost": 20})
    case = operation.Case(body=body, media_type="application/json")
    aim(case, ids)
    return call(api, case)


def test_every_example_body_is_accepted(sqlite_api):
    statuses = {
        operation.label: send(sqlite_api, operation, body, known_ids(sqlite_api))
        for operation, body in example_bodies(sqlite_api)
    }

    assert "POST /v1/rounds" in statuses
    assert {label: status for label, status in statuses.items() if status >= 300} == {}


@pytest.mark.slow
def test_an_awkward_value_in_an_example_is_taken_or_refused(make_api):
    api, statuses = make_api("postgres"), set()

    for operation, body in example_bodies(api):
        ids = known_ids(api)
        for variant in variants(body):
            statuses.add(status := send(api, operation, variant, ids))
            ids = known_ids(api) if status < 300 else ids

    assert {200, 201, 422} <= statuses


@pytest.mark.slow
def test_an_awkward_value_lets_nobody_in(make_api):
    api = make_api("postgres")

    statuses = {
        send(api, operation, variant, {})
        for operation, body in example_bodies(api, signing_in=True)
        for variant in (body, *variants(body))
    }

    assert {401, 404, 422} <= statuses <= {401, 404, 409, 422, 429}


def test_every_reference_leads_to_a_schema(sqlite_api):
    reply = sqlite_api.anonymous.get("/openapi.json")

    named = set(re.findall(r'"#/components/schemas/(.*?)"', reply.text))

    assert named and named - reply.json()["components"]["schemas"].keys() == set()

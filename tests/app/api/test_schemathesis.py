"""Generated calls, valid and not, get no 500 and no reply that departs from the OpenAPI document."""

import os

import pytest
import schemathesis
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from app.api import examples
from tests.service.documents import small_round

EXAMPLES = int(os.environ.get("MICROTRANSIT_TEST_EXAMPLES", "5"))
CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
CONDITIONS = ("if-match", "if-none-match")


def streams(operation):
    return "text/event-stream" in str(operation.definition.raw["responses"])


def call(api, case):
    sent = case.as_transport_kwargs(base_url="http://testserver")
    if isinstance(sent.get("data"), bytes | str):
        sent["content"] = sent.pop("data")
    headers = {name: str(value).encode("latin-1") for name, value in sent["headers"].items()}
    arguments = {name: sent[name] for name in ("params", "json", "content") if name in sent}
    reply = api.dispatcher.request(sent["method"], sent["url"], headers=headers, **arguments)
    case.validate_response(reply, checks=CHECKS)
    return reply.status_code


def fuzz(api, cases, **known):
    statuses = set()

    @settings(max_examples=EXAMPLES, phases=[Phase.generate])
    @given(case=cases, blind=st.sampled_from([False, False, False, True]))
    def check(case, blind):
        if not blind:  # A drawn id or ETag would never get past the 404 or 412.
            case.path_parameters |= {name: known[name] for name in known if name in case.path_parameters}
            for name in CONDITIONS:
                case.headers.pop(name, None)
        statuses.add(call(api, case))

    check()
    return statuses


@pytest.mark.parametrize("mode", GenerationMode)
def test_every_operation_keeps_to_the_schema(make_api, mode):
    api = make_api(os.environ.get("MICROTRANSIT_TEST_FUZZ_DATABASE", "sqlite"))
    schema = schemathesis.openapi.from_dict(api.anonymous.get("/openapi.json").json())
    operations = [result.ok() for result in schema.get_all_operations()]
    operations.sort(key=lambda operation: operation.method.upper() != "GET")
    statuses = set()

    for operation in (operation for operation in operations if not streams(operation)):
        if operation is operations[0] or operation.method.upper() != "GET":
            round_id = api.solved(small_round()).rpartition("/")[2]
        statuses |= fuzz(api, operation.as_strategy(generation_mode=mode), round_id=round_id, request_id="r1")

    assert {200, 404, 422} <= statuses


def test_the_example_in_the_docs_is_solved(sqlite_api):
    assert sqlite_api.status(sqlite_api.solved(examples.ROUND))["served"] == 1

import re

import jsonschema
from prometheus_client.parser import text_string_to_metric_families

from tests.service.documents import small_round


def metrics(api):
    families = text_string_to_metric_families(api.anonymous.get("/metrics").text)
    samples = [sample for family in families for sample in family.samples]
    return {
        (sample.name.removeprefix("microtransit_"), *sample.labels.values()): sample.value
        for sample in samples
    }


def test_metrics_follow_the_runs(api):
    solved = api.status(api.solved(small_round()))
    api.post(small_round())
    api.post(small_round())

    figures = metrics(api)

    assert [figures[name,] for name in ("queue_depth", "runs_solved", "run_failures")] == [2, 1, 0]
    assert figures["queue_age_seconds",] > 0
    assert (figures["solve_seconds", "1.0"], figures["solve_gap", "1.0"]) == (
        solved["seconds"],
        solved["gap"],
    )


def test_a_run_that_cannot_succeed_fails_at_once_with_its_reason(make_api):
    path = make_api(osrm_url="http://osrm.invalid").post(small_round(travel={"source": "osrm"}))
    worker_without_roads = make_api(emptied=False)

    worker_without_roads.work()

    status = worker_without_roads.status(path)
    assert (status["state"], status["attempts"]) == ("failed", 1)
    assert "MICROTRANSIT_OSRM_URL" in status["error"]
    assert metrics(worker_without_roads)["run_failures",] == 1


def test_the_probes_need_no_key(api):
    assert [api.anonymous.get(probe).json() for probe in ("/healthz", "/readyz")] == [{"status": "ok"}] * 2


def test_the_docs_page_loads_only_from_this_host(sqlite_api):
    addresses = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", sqlite_api.anonymous.get("/docs").text)

    assert len(addresses) == 4
    for address in addresses:
        assert "//" not in address
        assert sqlite_api.anonymous.get(f"/{address}").status_code == 200


def test_every_json_reply_has_a_schema_and_an_example_that_meets_it(sqlite_api):
    document = sqlite_api.anonymous.get("/openapi.json").json()
    operations = [operation for path in document["paths"].values() for operation in path.values()]
    references = {
        content["schema"]["$ref"]
        for operation in operations
        for reply in operation["responses"].values()
        for media_type, content in reply.get("content", {}).items()
        if media_type in ("application/json", "application/problem+json")
    }
    assert len(references) > 15

    for reference in references:
        schema = document["components"]["schemas"][reference.rpartition("/")[2]]
        assert schema.get("examples"), reference
        validator = jsonschema.Draft202012Validator({"$ref": reference, "components": document["components"]})
        for example in schema["examples"]:
            validator.validate(example)

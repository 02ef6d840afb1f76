"""A program written against a release keeps working: its routes, commands, settings and library."""

import copy

import pytest
from pydantic import BaseModel

import microtransit
from tests.release import interface
from tests.release.recorded import RELEASES, losses, recorded

each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
_UPPER = ("maximum", "exclusiveMaximum", "maxLength", "maxItems")
_LOWER = ("minimum", "exclusiveMinimum", "minLength", "minItems")
ON_PURPOSE = {
    # An erased rider's trips stayed live, so a van went to their home.
    "DELETE /v1/riders/{rider_id}/query cancel_trips has another default",
    # So did an erased order's.
    "DELETE /v1/standing-orders/{order_id}/query cancel_trips has another default",
    # A null is still taken for a body that may be left out, but saying so broke generated clients.
    "POST /v1/rounds/{round_id}/vehicles/{vehicle}/out-of-service/application/json refuses {'null'}",
    "POST /v1/rounds/{round_id}/vehicles/{vehicle}/in-service/application/json refuses {'null'}",
    # The release refused a body without them too, though its schema did not say so.
    "POST /v1/rounds/{round_id}/next/application/json/start is now required",
    "POST /v1/rounds/{round_id}/next/application/json/end is now required",
}


def new_demands(old, new):
    """Parameters that are required now, and that the release did not have."""
    return [
        f"{name} now requires {parameter}"
        for name in old.keys() & new.keys()
        for parameter, facts in new[name].items()
        if facts.get("required") and parameter not in old[name]
    ]


class RouteChanges:
    """Lists what would break a caller: less is accepted than before, or something else is answered."""

    def __init__(self, old, new):
        self.old, self.new = old, new

    def __iter__(self):
        for name, route in self.old.items():
            if not name.startswith("#"):
                yield from (
                    self._route(name, route, self.new[name]) if name in self.new else [f"{name} is gone"]
                )

    def _route(self, name, old, new):
        roles = [set(route["security"][0]["key"]) if "security" in route else None for route in (old, new)]
        if roles[1] is not None and not (roles[0] and roles[0] <= roles[1]):
            yield f"{name} admits fewer callers"
        yield from self._schema(name, _inputs(old), _inputs(new), sent=True)
        yield from self._schema(name, _replies(old), _replies(new), sent=False)

    def _schema(self, place, old, new, *, sent):
        was, is_ = _forms(self.old, old), _forms(self.new, new)
        narrow, wide = (was, is_) if sent else (is_, was)
        if None not in wide and (
            odd := narrow.keys() - wide.keys() - ({"integer"} if "number" in wide else set())
        ):
            yield f"{place} {'refuses' if sent else 'may be'} {odd}"
        if sent and "default" in old and old["default"] != _default(new, old["default"]):
            yield f"{place} has another default"
        for kind in was.keys() & is_.keys():
            yield from _stricter(place, was[kind], is_[kind]) if sent else ()
            yield from self._parts(place, was[kind], is_[kind], sent=sent)

    def _parts(self, place, old, new, *, sent):
        if "items" in old:
            yield from self._schema(f"{place}[]", old["items"], new["items"], sent=sent)
        was, is_ = set(old.get("required", ())), set(new.get("required", ()))
        for name in is_ - was if sent else was - is_:
            yield f"{place}/{name} {'is now required' if sent else 'may be left out'}"
        for name, part in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self._schema(f"{place}/{name}", part, new["properties"][name], sent=sent)
            else:
                yield f"{place}/{name} is gone"


def _default(schema, otherwise):
    return schema.get("default", schema.get("x-default", otherwise))


def _forms(schemas, schema):
    """By JSON type. None stands for any."""
    if "$ref" in schema:
        # 0.1.0 refers once to `Request`, which it calls `Request-Input`.
        return _forms(schemas, schemas.get(schema["$ref"]) or schemas[f"{schema['$ref']}-Input"])
    if "anyOf" in schema:
        return {kind: form for item in schema["anyOf"] for kind, form in _forms(schemas, item).items()}
    return {schema.get("type"): schema}


def _stricter(place, old, new):
    for limit in new.keys() & {*_UPPER, *_LOWER}:
        if limit not in old or (new[limit] < old[limit] if limit in _UPPER else new[limit] > old[limit]):
            yield f"{place} has a stricter {limit}"
    if "enum" in new and not set(old.get("enum", [None])) <= set(new["enum"]):
        yield f"{place} takes fewer values"


def _inputs(route):
    parameters = {f"{item['in']} {item['name']}": item for item in route.get("parameters", ())}
    required = [name for name, item in parameters.items() if item.get("required")]
    body = route.get("requestBody", {})
    parts = {name: item["schema"] for name, item in (parameters | body.get("content", {})).items()}
    return {
        "type": "object",
        "properties": parts,
        "required": required + ["a body"] * body.get("required", 0),
    }


def _replies(route):
    parts = {
        f"{status} {media_type}": content.get("schema", {})
        for status, reply in route["responses"].items()
        for media_type, content in reply.get("content", {"": {}}).items()
    }
    return {"type": "object", "properties": parts}


@each_release
def test_every_route_takes_and_answers_what_it_did(release, sqlite_api):
    today = interface.routes(sqlite_api.anonymous.get("/openapi.json").json())

    assert set(RouteChanges(recorded(release, "routes"), today)) - ON_PURPOSE == set()


@each_release
@pytest.mark.parametrize("part", ["commands", "library"])
def test_every_name_flag_and_parameter_is_kept(release, part):
    old, today = recorded(release, part), getattr(interface, part)()

    assert [*losses(old, today), *new_demands(old, today)] == []


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        (lambda api, _: api.pop("GET /v1/me"), "GET /v1/me is gone"),
        (lambda api, _: api["POST /v1/rounds"]["parameters"].pop(0), "query solve is gone"),
        (lambda api, _: api["GET /v1/me"]["security"][0]["key"].pop(), "fewer callers"),
        (lambda _, of: of("Route")["properties"].pop("km"), "routes[]/km is gone"),
        (lambda _, of: of("Route")["properties"].update(km={"type": "string"}), "km may be {'string'}"),
        (lambda _, of: of("Report")["required"].append("time"), "time is now required"),
        (lambda _, of: of("Report")["properties"]["kind"]["enum"].pop(), "kind takes fewer values"),
        (lambda _, of: of("JoinOrder")["properties"]["extra"].update(maximum=2), "stricter maximum"),
    ],
)
def test_a_route_that_breaks_its_callers_is_noticed(change, complaint):
    old = recorded(RELEASES[0], "routes")
    new = copy.deepcopy(old)

    change(new, lambda name: new[f"#/components/schemas/{name}"])

    assert any(complaint in line for line in RouteChanges(old, new))


def test_the_library_exports_every_part_of_its_documents():
    exported = {getattr(microtransit, name) for name in microtransit.__all__}
    models = [item for item in exported if isinstance(item, type) and issubclass(item, BaseModel)]

    parts = {
        part
        for model in models
        for field in model.model_fields.values()
        for part in interface.models(field.annotation)
    }

    assert parts - exported == set()

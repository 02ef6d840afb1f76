"""The docs page, and what the OpenAPI document must say of all that `routing` does around a route."""

import json
from collections.abc import Iterable
from typing import Any

from fastapi import APIRouter, FastAPI
from fastapi.openapi.docs import get_swagger_ui_html
from fastapi.responses import HTMLResponse
from fastapi.routing import APIRoute
from fastapi.staticfiles import StaticFiles

from app.platform.callers import ANONYMOUS
from app.platform.http import idempotency
from app.platform.http.examples.replies import REPLIES
from app.platform.http.problems import MEDIA_TYPE, Problem

Json = dict[str, Any]
_PROBLEMS = {
    "401": "The key is missing, unknown, revoked or expired.",
    "403": "The key's role may not do this.",
    "404": "There is no such round or request.",
    "409": "The round is not in a state that allows this; for one, it has no plan yet.",
    "412": "Somebody has changed it since the ETag in If-Match; `changes` tells how.",
    "413": "The body is too large.",
    "422": "The input was refused whole. `errors` gives each place and cause.",
    "429": "The key has made too many calls. Wait as long as Retry-After says.",
    "503": "A server that this needs is unreachable, busy or read-only. Try again.",
}


def add_docs_page(app: FastAPI) -> None:
    """People paste their key into this page, so it loads nothing from another host."""
    app.mount("/docs/files", StaticFiles(packages=[("fastapi_swagger", "resources")]))

    @app.get("/docs", include_in_schema=False)
    async def docs() -> HTMLResponse:
        return get_swagger_ui_html(
            openapi_url="openapi.json",
            title="microtransit API",
            swagger_js_url="docs/files/swagger-ui-bundle.js",
            swagger_css_url="docs/files/swagger-ui.css",
            swagger_favicon_url="docs/files/favicon-32x32.png",
            swagger_ui_parameters={"validatorUrl": None},
        )


def complete(document: Json, routers: Iterable[APIRouter]) -> None:
    schemas = document["components"]["schemas"]
    problem = Problem.model_json_schema(ref_template="#/components/schemas/{model}")
    schemas |= problem.pop("$defs") | {"Problem": problem}
    for unused in ("HTTPValidationError", "ValidationError"):
        schemas.pop(unused, None)
    _add_examples(schemas)
    _refer_to_inputs(document["paths"], schemas)
    _restore_body_examples(document["paths"], routers)
    _suit_generators(document["paths"], schemas)
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            if operation.get("security") == [{"key": [ANONYMOUS.role]}]:
                del operation["security"]
                operation["responses"] |= _problems("401", "403", "404", "409", "413", "422", "429", "503")
            elif "security" in operation:
                _complete_guarded(path, method, operation)
            else:
                operation["responses"] |= _problems("422", "503")


def _add_examples(schemas: Json) -> None:
    for name, schema in schemas.items():
        if name in REPLIES:
            schema["examples"] = [REPLIES[name]]
        elif "examples" in schema and "required" in schema:
            # FastAPI has dropped the nulls from a model's own examples.
            schema["examples"] = [dict.fromkeys(schema["required"]) | shown for shown in schema["examples"]]
    for name, schema in schemas.items():
        if name.startswith("Items_") and "examples" not in schema:
            item = schemas[name.removeprefix("Items_").removesuffix("_")]
            schema["examples"] = [{"items": item.get("examples", [])}]


def _refer_to_inputs(node: object, schemas: Json) -> None:
    """A body that a route describes by hand names a model, which FastAPI may have split in two."""
    if isinstance(node, dict):
        if "$ref" in node and node["$ref"].rpartition("/")[2] not in schemas:
            node["$ref"] += "-Input"
        node = list(node.values())
    for inner in node if isinstance(node, list) else ():
        _refer_to_inputs(inner, schemas)


def _restore_body_examples(paths: Json, routers: Iterable[APIRouter]) -> None:
    """FastAPI has dropped their nulls too, and in a change a null has a meaning."""
    for route in (route for router in routers for route in router.routes if isinstance(route, APIRoute)):
        if route.body_field and (examples := route.body_field.field_info.examples):
            for method in route.methods or ():
                body = paths[route.path_format][method.lower()]["requestBody"]
                body["content"]["application/json"]["schema"]["examples"] = examples


def _suit_generators(paths: Json, schemas: Json) -> None:
    """A generated client names a class by its title, and sends every default that a body's schema states.

    But a field that is left out may mean more than its default, such as "as in the rider's record".
    """
    for name, schema in schemas.items():
        schema["title"] = name.replace("-", "").replace("_", "")
    bodies = [operation.get("requestBody") for path in paths.values() for operation in path.values()]
    for body in filter(None, bodies):
        schema = body["content"].get("application/json", {}).get("schema", {})
        # Where a body may be left out or null, a generated Python client cannot leave it out.
        if schema.get("anyOf", [])[1:] == [{"type": "null"}]:
            schema |= schema.pop("anyOf")[0]
    for name in _referred_to(bodies, schemas, set()):
        for field in schemas[name].get("properties", {}).values():
            if "default" in field:
                field["x-default"] = field.pop("default")
                said = f"Default: `{json.dumps(field['x-default'])}`."
                field["description"] = f"{field.get('description', '')} {said}".strip()


def _referred_to(node: object, schemas: Json, found: set[str]) -> set[str]:
    if isinstance(node, dict):
        if "$ref" in node and (name := node["$ref"].rpartition("/")[2]) not in found:
            found.add(name)
            _referred_to(schemas[name], schemas, found)
        node = list(node.values())
    for inner in node if isinstance(node, list) else ():
        _referred_to(inner, schemas, found)
    return found


def _complete_guarded(path: str, method: str, operation: Json) -> None:
    roles = ", ".join(f"`{role}`" for role in operation["security"][0]["key"])
    operation["description"] = f"{operation.get('description', '')}\n\nRoles: {roles}."
    responses, parameters = operation["responses"], operation.setdefault("parameters", [])
    responses |= _problems("401", "403", "422", "429", "503")
    if "{" in path or method != "get":
        responses |= _problems("404", "409")
    if any(parameter["name"] == "if-match" for parameter in parameters):
        responses |= _problems("412")
    if method == "get":
        parameters.append(_header("If-None-Match", "The ETag of the last reply; 304 if it still holds."))
        responses["304"] = {"description": "Nothing has changed."}
    else:
        responses |= _problems("413")
    if method == "post":
        meaning = "Sent again within a day, the POST gets the first reply and does not act twice."
        parameters.append(_header(idempotency.HEADER, meaning, maxLength=idempotency.MAX_LENGTH))
    operation["responses"] = dict(sorted(responses.items()))


def _problems(*statuses: str) -> Json:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Problem"}}}
    return {status: {"description": _PROBLEMS[status], "content": content} for status in statuses}


def _header(name: str, meaning: str, **limits: int) -> Json:
    return {"name": name, "in": "header", "description": meaning, "schema": {"type": "string"} | limits}

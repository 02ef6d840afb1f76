"""The webhooks, as the OpenAPI document describes them."""

from pydantic import AwareDatetime

from app.notices.message_types import MEANINGS, MessageType
from app.platform.columns import Json
from app.rounds.pickups import RiderPickup
from app.rounds.status import Status
from solver.documents.plan import Result

_SCHEMAS = "#/components/schemas/"
_HEADERS = {
    "webhook-id": "The same in each repeat of a message.",
    "webhook-timestamp": "Of this attempt, in seconds since 1970.",
    "webhook-signature": "By Standard Webhooks. It holds two for a while after the secret is rotated.",
}
_ANSWERS = {
    "2XX": "Delivered.",
    "410": "The endpoint is gone, and is sent nothing more.",
    "default": "It is sent again, for three days.",
}


class _Webhook(Result):
    type: MessageType
    timestamp: AwareDatetime


class RoundWebhook(_Webhook):
    data: Status


class PickupWebhook(_Webhook):
    data: RiderPickup


def describe_webhooks(document: Json) -> None:
    """By hand, since FastAPI would take their bodies for input, and split the replies' schemas in two."""
    schemas = document["components"]["schemas"]
    for model in (RoundWebhook, PickupWebhook):
        schema = model.model_json_schema(ref_template=_SCHEMAS + "{model}", mode="serialization")
        for name, part in (schema.pop("$defs") | {model.__name__: schema}).items():
            schemas.setdefault(name, part)
    schemas["RiderPickup"]["properties"]["state"]["enum"] += ["cancelled", "referred"]
    document["webhooks"] = {type_.value: {"post": _operation(type_)} for type_ in MessageType}


def _operation(type_: MessageType) -> Json:
    model = RoundWebhook if type_.startswith("round.") else PickupWebhook
    header = {"in": "header", "required": True, "schema": {"type": "string"}}
    content = {"application/json": {"schema": {"$ref": _SCHEMAS + model.__name__}}}
    return {
        "operationId": f"on_{type_.replace('.', '_')}",
        "summary": MEANINGS[type_],
        "parameters": [{"name": name, "description": text} | header for name, text in _HEADERS.items()],
        "requestBody": {"required": True, "content": content},
        "responses": {status: {"description": text} for status, text in _ANSWERS.items()},
    }

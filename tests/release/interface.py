"""Describes, as JSON, all that a user's program can rely on in the microtransit that is installed."""

import dataclasses
import inspect
from enum import EnumType
from typing import get_args

from pydantic import BaseModel
from typer.main import get_command

import microtransit
from app.cli.main import cli
from app.platform.settings import PREFIX, Settings

_PROSE = ("title", "description", "summary", "example", "examples", "tags")


def routes(openapi):
    """Each route, and each schema under the name that refers to it."""
    operations = {
        f"{method.upper()} {path}": operation
        | {"responses": {code: reply for code, reply in operation["responses"].items() if code < "300"}}
        for path, methods in openapi["paths"].items()
        for method, operation in methods.items()
    }
    schemas = {
        f"#/components/schemas/{name}": item for name, item in openapi["components"]["schemas"].items()
    }
    return _without_prose(operations | schemas)


def _without_prose(node, *, names=False):
    if isinstance(node, list):
        return [_without_prose(item) for item in node]
    if not isinstance(node, dict):
        return node
    return {
        key: _without_prose(value, names=key == "properties" and not names)
        for key, value in node.items()
        if names or key not in _PROSE
    }


def commands():
    """Each command's arguments and flags, and the settings."""
    settings = {
        f"{PREFIX}{name}".upper(): {"default": _plain(field.default), "required": field.is_required()}
        for name, field in Settings.model_fields.items()
    }
    return dict(_commands("microtransit", get_command(cli))) | {"settings": settings}


def _commands(name, command):
    parameters = {}
    arguments = [item for item in command.params if item.param_type_name == "argument"]
    for item in command.params:
        facts = {"default": _plain(item.default), "required": item.required, "values": item.nargs}
        facts |= {"repeats": item.multiple, "switch": getattr(item, "is_flag", False)}
        facts |= {"choices": dict.fromkeys(_choices(item.type_descriptor.annotation), True)}
        if item in arguments:
            parameters[f"argument {arguments.index(item) + 1}"] = facts
        elif not item.hidden:
            parameters |= dict.fromkeys([*item.opts, *item.secondary_opts], facts)
    yield name, parameters
    for word, inner in getattr(command, "commands", {}).items():
        if not inner.hidden:
            yield from _commands(f"{name} {word}", inner)


def _choices(annotation):
    if isinstance(annotation, EnumType):
        return [member.value for member in annotation]
    return [item for item in get_args(annotation) if isinstance(item, str)]


def library():
    """The parameters of each function, class and method; and the attributes of all that they hand out."""
    found = {}
    for name in microtransit.__all__:
        item = getattr(microtransit, name)
        found |= dict(_members(name, item)) if inspect.isclass(item) else {f"{name}()": _parameters(item)}
    return found


def _members(name, class_):
    """A part is named by the way to it, as in `Round.requests`, since its class may be renamed."""
    ours = [base for base in class_.__mro__ if base.__module__.startswith(("solver.", "microtransit"))]
    public = [member for base in ours for member in vars(base) if not member.startswith(("_", "model_"))]
    fields = class_.model_fields if issubclass(class_, BaseModel) else {}
    named = [field.name for field in dataclasses.fields(class_)] if dataclasses.is_dataclass(class_) else []
    builtins = [base.__name__ for base in class_.__mro__ if base.__module__ == "builtins"]
    yield name, {member: {} for member in [*fields, *named, *public, *(f"is {base}" for base in builtins)]}
    if "." not in name and (fields or named or "__init__" in vars(class_)):
        yield f"{name}()", _parameters(class_)
    for member in public:
        if member not in named and inspect.isroutine(method := getattr(class_, member)):
            yield f"{name}.{member}()", _parameters(method)
    for field, details in fields.items():
        for part in models(details.annotation):
            yield from _members(f"{name}.{field}", part)


def models(annotation):
    if inspect.isclass(annotation) and issubclass(annotation, BaseModel):
        yield annotation
    for inner in get_args(annotation):
        yield from models(inner)


def _parameters(function):
    found = {}
    for position, item in enumerate(inspect.signature(function).parameters.values()):
        gathers = item.kind in (item.VAR_POSITIONAL, item.VAR_KEYWORD)
        facts = {"default": _plain(item.default), "required": item.default is item.empty and not gathers}
        if item.kind in (item.POSITIONAL_ONLY, item.POSITIONAL_OR_KEYWORD):
            facts["position"] = position
        found[item.kind.description if gathers else item.name] = facts
    return found


def _plain(value):
    return value if isinstance(value, str | int | float) else None

"""The fields in which two documents differ, by their dotted paths, such as `pickup.earliest`."""

from collections.abc import Iterable, Mapping
from typing import Any

Json = Mapping[str, Any]
_WHOLE = ("load", "first_leg", "home")
"""Their parts make sense only together."""
_BY_ID = ("vehicles", "runs")
_TOGETHER = ({"lat", "lon", "index", "label"}, {"earliest", "latest"}, {"promised_from", "promised_until"})


def differences(old: Json, new: Json) -> dict[str, tuple[Any, Any]]:
    """Each field's two values. A field that is left out is None."""
    found: dict[str, tuple[Any, Any]] = {}
    for name in {**old, **new}:
        before, after = old.get(name), new.get(name)
        if isinstance(before, dict) and isinstance(after, dict) and name not in _WHOLE:
            found |= {f"{name}.{path}": pair for path, pair in differences(before, after).items()}
        elif before != after:
            found[name] = before, after
    return found


def with_values(document: Json, values: Json) -> dict[str, Any]:
    """A copy with the fields at these paths set, or left out where the value is None."""
    changed = dict(document)
    for path, value in values.items():
        name, _, inner = path.partition(".")
        if inner:
            changed[name] = with_values(changed.get(name) or {}, {inner: value})
        elif value is None:
            changed.pop(name, None)
        else:
            changed[name] = value
    return changed


def topic(path: str) -> str:
    """What a person would call one thing, such as a place or a window, is one topic in several fields."""
    parent, dot, name = path.rpartition(".")
    return next((f"{parent}{dot}{min(names)}" for names in _TOGETHER if name in names), path)


def clashes(paths: Iterable[str], others: Iterable[str]) -> list[str]:
    """Those of the paths that are about the same thing as one of the others, or a part of it."""
    topics = {f"{topic(other)}." for other in others}
    return [
        path
        for path in paths
        if any(other.startswith(own := f"{topic(path)}.") or own.startswith(other) for other in topics)
    ]


def keyed_by_id(document: Json) -> dict[str, Any]:
    """With a path to each vehicle type and run, so that edits to two of them are about different things."""
    lists = {name: items for name in _BY_ID if isinstance(items := document.get(name), list)}
    return {**document, **{name: {path_step(x["id"]): x for x in items} for name, items in lists.items()}}


def listed_again(document: dict[str, Any]) -> dict[str, Any]:
    return document | {name: [*document[name].values()] for name in _BY_ID if name in document}


def path_step(name: str) -> str:
    """A dot in an id is escaped, or it would read as a step of the path."""
    return name.replace("%", "%25").replace(".", "%2E")

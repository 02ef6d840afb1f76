"""The fields in which two documents differ, by their dotted paths, such as `pickup.earliest`."""

from collections.abc import Iterable, Mapping
from typing import Any

Json = Mapping[str, Any]
_WHOLE = ("load", "first_leg", "home")
"""Their parts make sense only together."""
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
    """With a path to each type of its fleet, so that edits to two vans are about different things.

    A dot in an id is escaped, or it would read as a step of that path.
    """
    if not isinstance(fleet := document.get("vehicles"), list):
        return dict(document)
    by_id = {kind["id"].replace("%", "%25").replace(".", "%2E"): kind for kind in fleet}
    return {**document, "vehicles": by_id}


def listed_again(document: dict[str, Any]) -> dict[str, Any]:
    return document | {"vehicles": [*document["vehicles"].values()]} if "vehicles" in document else document

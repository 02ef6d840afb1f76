"""What `record.py` kept of each release, and how today's answers are held against it."""

import json
from pathlib import Path

import pytest

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/routes.json"))


def recorded(release, name):
    return json.loads((release / f"{name}.json").read_text())


def losses(old, new, place=""):
    """Where `new` no longer says what `old` did. It may have more fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        for name, value in old.items():
            yield from (
                losses(value, new[name], f"{place}/{name}") if name in new else [f"{place}/{name} is gone"]
            )
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for index, pair in enumerate(zip(old, new, strict=True)):
            yield from losses(*pair, f"{place}/{index}")
    elif new != (pytest.approx(old, rel=1e-9) if isinstance(old, float) else old):
        yield f"{place} was {old!r}, and is {new!r}"

"""What some tests need from the machine. Without it they skip, except in CI, where they fail."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]


def missing(reason):
    if os.environ.get("MICROTRANSIT_TEST_REQUIRE_SERVICES"):
        pytest.fail(reason)
    pytest.skip(reason)


def public_data(name):
    """A file or folder of the third-party data, which the project may not redistribute."""
    folder = os.environ.get("MICROTRANSIT_TEST_DATA")
    if not folder or not (Path(folder) / name).exists():
        pytest.skip(f"set MICROTRANSIT_TEST_DATA to a folder that holds {name}")
    return Path(folder).resolve() / name

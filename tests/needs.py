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
    if not folder:
        pytest.skip("set MICROTRANSIT_TEST_DATA to the folder of third-party data")
    if not (Path(folder) / name).exists():
        pytest.fail(f"MICROTRANSIT_TEST_DATA names {folder}, which does not hold {name}")
    return Path(folder).resolve() / name

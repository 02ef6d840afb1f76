"""Keeps calls to a geocoder as far apart as it asks."""

import math
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC
from email.utils import parsedate_to_datetime
from pathlib import Path
from time import sleep, time

from filelock import FileLock
from httpx import URL

from solver.errors import GeocoderError

_PUBLIC_HOSTS = {"nominatim.openstreetmap.org", "nominatim.osm.org"}
_PUBLIC_GAP_S = 1
_LONGEST_WAIT_S, _LONGEST_PAUSE_S = 15, 3600
_paused_until: dict[URL, float] = {}


@contextmanager
def turn_to_call(url: URL, folder: Path) -> Iterator[None]:
    """Waits until the server may be called. The public one allows a call a second, from all our processes."""
    if url.host not in _PUBLIC_HOSTS:
        _wait_out_pause(url)
        yield
        return
    with FileLock(folder / "geocoder.lock"):
        _wait_out_pause(url)
        try:
            yield
        finally:
            sleep(_PUBLIC_GAP_S)


def pause(url: URL, retry_after: str) -> None:
    """Holds back this process's calls for as long as a Retry-After header says."""
    if wait := seconds_to_wait(retry_after):
        _paused_until[url] = time() + min(wait, _LONGEST_PAUSE_S)


def seconds_to_wait(retry_after: str) -> float:
    """A Retry-After header holds a number of seconds or a date. Anything else asks for no wait."""
    with suppress(ValueError, OverflowError):
        if retry_after.isdecimal():
            return float(retry_after)
        date = parsedate_to_datetime(retry_after)
        return max(date.replace(tzinfo=date.tzinfo or UTC).timestamp() - time(), 0)
    return 0


def _wait_out_pause(url: URL) -> None:
    left = _paused_until.get(url, 0) - time()
    if left > _LONGEST_WAIT_S:
        raise GeocoderError(f"The geocoder has asked for a pause of {math.ceil(left)} more seconds.")
    if left > 0:
        sleep(left)

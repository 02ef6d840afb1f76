"""Tunes Python's collector for a process that holds large rounds."""

import gc

_ALLOCATIONS_A_COLLECTION = 20_000


def collect_seldom() -> None:
    """Call it after the imports. A full collection stops every thread while it walks all that is not frozen.

    By default, collections take a quarter of the time of reading a round of 20,000 requests.
    """
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_A_COLLECTION)

"""Prepares a map beside the one in use, and takes it into use only if every step has gone well."""

import os
import shutil
import sys
import uuid
from collections import deque
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from app.maps.coverage import Uncovered, refuse_uncovered
from app.maps.store import REFUSED, MapContents, MapFacts, MapFile, MapProgress, MapStore
from app.platform.columns import now
from app.platform.database import Database
from app.platform.errors import SetupError
from app.platform.settings import MAP_GRAPH, Settings
from solver import limits
from solver.errors import Fault, InputError, LimitError, TravelError
from solver.travel.osrm import Osrm
from solver.travel.own_osrm import installed, tethered

_STEPS = (
    "Reading streets and addresses",
    "Finding the roads",
    "Working out driving times",
    "Checking your places",
)
_SIGNATURES = {b"OSMHeader": "osm.pbf", b"<osm ": "osm", b"<osm>": "osm"}
_PACKED = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}
_NEAR_BOUNDS_DEGREES = 0.1
_UNEXPECTED = "Something went wrong here. The server's log says what."


def refuse_too_large(size: int) -> None:
    if size > limits.MAX_MAP_BYTES:
        advice = "take a smaller region, or cut yours out with `osmium extract`"
        raise LimitError(Fault("", f"A map file is at most {limits.MAX_MAP_BYTES >> 20:,} MB; {advice}."))


class Addition:
    """From its making until `run` has ended, nobody else can change the map."""

    def __init__(self, settings: Settings, database: Database, file: BinaryIO, *, name: str, by: str) -> None:
        self._settings, self._database, self._file = settings, database, file
        self._store, size = MapStore(settings), file.seek(0, os.SEEK_END)
        self._progress = MapProgress(
            name=name, size_bytes=size, added_at=now(), added_by=by, steps=len(_STEPS)
        )
        refuse_too_large(size)
        self._suffix = self._format()
        self._lock = self._store.lock()
        self._begin(1)

    def run(self, show: Callable[[MapProgress], None] = lambda _: None) -> MapFacts:
        folder = self._store.folder / f"map-{uuid.uuid4().hex}"
        try:
            self._store.erase_unused()
            facts = self._prepare(folder, lambda step: show(self._begin(step)))
            self._store.use(folder, facts)
        except Exception as error:
            self._store.erase_unused()
            if isinstance(error, OSError):
                error = SetupError(f"Cannot write the map to {self._store.folder}: {error.strerror}.")
            cause = str(error) if isinstance(error, InputError | SetupError | TravelError) else _UNEXPECTED
            self._store.note(self._progress.model_copy(update={"state": "failed", "error": cause}))
            raise error
        finally:
            self._lock.release()
        return facts

    def _prepare(self, folder: Path, begin: Callable[[int], None]) -> MapFacts:
        begin(1)
        folder.mkdir()
        source, graph = folder / f"map.{self._suffix}", folder / MAP_GRAPH
        with source.open("wb") as copy:
            self._file.seek(0)
            shutil.copyfileobj(self._file, copy)
        contents = MapContents.model_validate_json(
            self._call(sys.executable, "-P", "-m", "app.maps.indexing", source)
        )
        self._check(_outside(contents.bounds))  # The next steps can take many minutes.
        begin(2)
        self._call(installed("bin/osrm-extract"), "--profile", installed("share/profiles/car.lua"), source)
        begin(3)
        self._call(installed("bin/osrm-contract"), graph)
        begin(4)
        self._check(Osrm(graph, snap_m=self._settings.osrm_snap_m).off_map)
        return MapFacts(**dict(contents), **self._progress.model_dump(include={*MapFile.model_fields}))

    def _begin(self, step: int) -> MapProgress:
        self._progress = self._progress.model_copy(update={"step": step, "doing": _STEPS[step - 1]})
        self._store.note(self._progress)
        return self._progress

    def _format(self) -> str:
        """By its first bytes, since an upload has no name to go by."""
        self._file.seek(0)
        start = self._file.read(1000)
        found = [suffix for mark, suffix in _PACKED.items() if start.startswith(mark)]
        found += [
            suffix for mark, suffix in _SIGNATURES.items() if mark in start and start[:1] in b"\0<\xef \r\n"
        ]
        if not found:
            what = "is not an OpenStreetMap extract" if start else "is empty"
            raise self._fault(f"{what}; give a file whose name ends in .osm.pbf")
        return found[0]

    def _call(self, *command: str | Path) -> str:
        """Gives the program's last line."""
        with tethered(*command) as program:
            last = "".join(deque(filter(str.strip, program.stdout or ()), maxlen=1)).strip()
            code = program.wait()
        if code == REFUSED:
            raise self._fault(last)
        if code:
            cause = last.rpartition("] ")[2] if code == 1 else "it was stopped, most often for lack of memory"
            raise self._fault(f"could not be prepared. {self._progress.doing} failed: {cause}")
        return last

    def _check(self, uncovered: Uncovered) -> None:
        refuse_uncovered(self._database, uncovered, name=self._progress.name)

    def _fault(self, cause: str) -> InputError:
        return InputError(Fault(self._progress.name, cause))


def _outside(bounds: tuple[float, float, float, float]) -> Uncovered:
    west, south, east, north = bounds
    return lambda points: (
        (lat, lon)
        for lat, lon in points
        if max(west - lon, lon - east, south - lat, lat - north) > _NEAR_BOUNDS_DEGREES
    )

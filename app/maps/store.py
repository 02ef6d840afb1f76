"""The data folder's `maps`: a folder for each prepared map, and a file that names the one in use.

A folder never changes once it is in use, and the name changes in one step. So any number of processes read
without a lock, and each takes up a new map at its next call.
"""

import os
import shutil
import sqlite3
from contextlib import suppress
from pathlib import Path
from typing import Literal

from filelock import FileLock, Timeout
from pydantic import AwareDatetime

from app.platform.settings import MAP_IN_USE, Settings
from solver.documents.location import Point
from solver.documents.plan import Result
from solver.errors import ConflictError, Fault

CREDIT, CREDIT_URL = "© OpenStreetMap contributors", "https://www.openstreetmap.org/copyright"
INDEX, _FACTS, _PROGRESS = "index.sqlite", "map.json", "progress.json"
REFUSED = 65
"""The exit code of `indexing` where the file is at fault."""
_STOPPED = "It was cut short when the program stopped. Add the file again."


class MapFile(Result):
    name: str
    size_bytes: int
    added_at: AwareDatetime
    added_by: str


class MapContents(Result):
    bounds: tuple[float, float, float, float]
    """West, south, east and north."""
    centre: Point
    """A place amid its roads."""
    streets: int
    addresses: int
    """How many have a house number."""


class MapFacts(MapContents, MapFile):
    pass


class MapProgress(MapFile):
    state: Literal["preparing", "failed"] = "preparing"
    step: int = 0
    """From 1 to `steps`."""
    steps: int
    doing: str = ""
    error: str | None = None


def open_index(folder: Path) -> sqlite3.Connection:
    return sqlite3.connect(f"{(folder / INDEX).as_uri()}?immutable=1&mode=ro", uri=True)


class MapStore:
    def __init__(self, settings: Settings) -> None:
        self._settings, self.folder = settings, (settings.data_dir / MAP_IN_USE).parent

    def made(self) -> Path:
        self._settings.data_file(self.folder.name).mkdir(exist_ok=True)
        return self.folder

    def lock(self, *, wait_s: float = 1) -> FileLock:
        """Taken, for whoever changes the map. Any thread may release it, and a process's end does."""
        lock = FileLock(self.made() / "lock", thread_local=False)
        try:
            lock.acquire(timeout=wait_s)
        except Timeout:
            raise ConflictError(Fault("", "Another map is being prepared. Wait until it is done.")) from None
        return lock

    def facts(self) -> MapFacts | None:
        folder = self._settings.map_folder()
        return MapFacts.model_validate_json((folder / _FACTS).read_bytes()) if folder else None

    def progress(self) -> MapProgress | None:
        """Of the last file that was given, unless it is now in use."""
        progress = self._stated_progress()
        if progress and progress.state == "preparing":
            with suppress(ConflictError):
                lock = self.lock(wait_s=0)
                progress = self._stated_progress()  # It may have just ended.
                lock.release()
                if progress and progress.state == "preparing":
                    return progress.model_copy(update={"state": "failed", "error": _STOPPED})
        return progress

    def note(self, progress: MapProgress) -> None:
        _write(self.folder / _PROGRESS, progress.model_dump_json())

    def use(self, folder: Path, facts: MapFacts) -> None:
        """The map before stays until the next change, for the calls and solves that have begun on it."""
        before = self._settings.map_folder()
        _write(folder / _FACTS, facts.model_dump_json())
        for file in folder.iterdir():
            _flush(file)
        _write(self._settings.data_dir / MAP_IN_USE, folder.name)
        (self.folder / _PROGRESS).unlink()
        self._erase_all_but(folder, before)

    def erase_unused(self) -> None:
        self._erase_all_but(self._settings.map_folder())

    def remove(self) -> None:
        for file in (self._settings.data_dir / MAP_IN_USE, self.folder / _PROGRESS):
            file.unlink(missing_ok=True)
        self._erase_all_but()

    def _erase_all_but(self, *kept: Path | None) -> None:
        for folder in set(self.folder.glob("map-*")) - set(kept):
            shutil.rmtree(folder, ignore_errors=True)

    def _stated_progress(self) -> MapProgress | None:
        with suppress(FileNotFoundError):
            return MapProgress.model_validate_json((self.folder / _PROGRESS).read_bytes())
        return None


def _write(file: Path, text: str) -> None:
    draft = file.with_suffix(".draft")
    draft.write_text(text, encoding="utf-8")
    _flush(draft)
    draft.replace(file)


def _flush(file: Path) -> None:
    """Else a power cut could leave half a map in use."""
    with file.open("ab") as opened:
        os.fsync(opened.fileno())

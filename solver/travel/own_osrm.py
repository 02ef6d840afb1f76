"""OSRM's programs, which come with this package, and a server of this process's own for a prepared map."""

import os
import re
import subprocess
import sys
import threading
import weakref
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from flatbuffers import number_types
from flatbuffers.table import Table

from solver.errors import TravelError
from solver.travel import tether
from solver.travel.cache import Block, Point
from solver.travel.osrm_client import OsrmClient

TABLE_SIDE = 800
"""Twice as many points keep a URL under the 64 KB that httpx allows."""
_THREADS = 4
# Where OSRM's schemas, fbresult.fbs and table.fbs, have these fields.
_TABLE, _DURATIONS, _DISTANCES, _FALLBACK_CELLS = (4 + 2 * field for field in (5, 0, 3, 5))


def installed(name: str) -> Path:
    """Such as `bin/osrm-routed`."""
    spec = find_spec("microtransit_osrm")
    if spec is None or not spec.submodule_search_locations:
        raise TravelError("OSRM's programs are missing; install microtransit again.")
    return Path(spec.submodule_search_locations[0], name)


def tethered(*command: str | Path) -> "subprocess.Popen[str]":
    """Starts a program that ends when its `stdin` is closed or this process ends. Read its output."""
    return subprocess.Popen(
        [sys.executable, "-I", "-S", tether.__file__, *command],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
        env=os.environ | {"DISABLE_ACCESS_LOGGING": "1"},
        start_new_session=True,  # Ctrl-C is for the parent, which may still have calls to finish.
    )


class OwnServer:
    """osrm-routed on loopback, until nothing refers to this. Servers of one graph share its memory."""

    def __init__(self, graph: Path) -> None:
        options = f"--ip 127.0.0.1 --port 0 --mmap --threads {_THREADS} --max-table-size {2 * TABLE_SIDE}"
        self.graph, self._process = graph, tethered(installed("bin/osrm-routed"), *options.split(), graph)
        assert self._process.stdin and self._process.stdout
        weakref.finalize(self, self._process.stdin.close)
        try:
            self.url = _announced_url(self._process.stdout)
        finally:
            threading.Thread(target=_see_out, args=[self._process], daemon=True).start()

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None


def _announced_url(log: Iterable[str]) -> str:
    for line in log:
        if found := re.search(r"Listening on: (\S+)", line):
            return f"http://{found[1]}"
    raise TravelError("OSRM cannot open the map. Add its file again, with `microtransit map add`.")


def _see_out(process: "subprocess.Popen[str]") -> None:
    """Its warnings may quote riders' places, so they are dropped."""
    with process:
        deque(process.stdout or (), maxlen=0)


_starting = threading.Lock()
_latest: OwnServer | None = None


def server_for(graph: Path) -> OwnServer:
    """Started on first use, and again if it has died. That of an earlier map stops after its last call."""
    global _latest
    with _starting:
        if not (_latest and _latest.graph == graph and _latest.is_running):
            _latest = OwnServer(graph)
        return _latest


@dataclass(frozen=True)
class OwnClient(OsrmClient):
    """Reads tables as FlatBuffers, in a sixth of the time of JSON. Not every outside server writes them."""

    server: OwnServer
    """Held so that it keeps running."""

    def table(self, origins: list[Point], destinations: list[Point]) -> Block:
        # This format has no null. Given a fallback speed, it lists the cells that have no road.
        options = self._table_options(origins, destinations) | {"fallback_speed": "10"}
        reply = self._send(self._url("table", [*origins, *destinations], options, ".flatbuffers"))
        if reply.status_code != 200:
            return super().table(origins, destinations)  # It raises the error that JSON names.
        root = Table(reply.content, int.from_bytes(reply.content[:4], "little"))
        table = Table(reply.content, root.Indirect(root.Pos + root.Offset(_TABLE)))
        tables = np.maximum(
            [
                table.GetVectorAsNumpy(number_types.Float32Flags, table.Offset(field))
                for field in (_DURATIONS, _DISTANCES)
            ],
            0,
        ).reshape(2, len(origins), len(destinations))
        if cells := table.Offset(_FALLBACK_CELLS):
            rows, columns = table.GetVectorAsNumpy(number_types.Uint32Flags, cells).reshape(-1, 2).T
            tables[:, rows, columns] = np.nan
        return Block(origins, destinations, *tables)

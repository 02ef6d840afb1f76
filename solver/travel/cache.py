"""Keeps what the road server has answered, so that only new places are asked about."""

import time
import uuid
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import Protocol, Self

import numpy as np
from numpy.typing import NDArray

Point = tuple[float, float]
"""Latitude and longitude."""


@dataclass(frozen=True)
class Block:
    """One answer: the drives from each origin to each destination, before any time factor."""

    origins: list[Point]
    destinations: list[Point]
    seconds: NDArray[np.float32]
    metres: NDArray[np.float32]

    def to_bytes(self) -> bytes:
        buffer = BytesIO()
        for array in (self.origins, self.destinations, self.seconds, self.metres):
            np.save(buffer, array)
        return buffer.getvalue()

    @classmethod
    def from_bytes(cls, data: bytes) -> Self:
        buffer = BytesIO(data)
        origins, destinations = ([(lat, lon) for lat, lon in np.load(buffer).tolist()] for _ in range(2))
        return cls(origins, destinations, np.load(buffer), np.load(buffer))


class RoadCache(Protocol):
    """Keeps a road server's answers.

    `server` is a digest of the road server's address, so that two maps never mix.
    """

    def blocks(self, server: str, skip: int = 0) -> Iterable[Block]:
        """It may leave out the `skip` oldest."""

    def add(self, server: str, block: Block) -> None: ...


@dataclass
class MemoryCache:
    _blocks: dict[str, list[Block]] = field(default_factory=dict)

    def blocks(self, server: str, skip: int = 0) -> list[Block]:
        return self._blocks.get(server, [])[skip:]

    def add(self, server: str, block: Block) -> None:
        self._blocks.setdefault(server, []).append(block)


@dataclass(frozen=True)
class FolderCache:
    """A file a block, kept for a day since maps change. A folder that cannot be used only costs time."""

    folder: Path
    lifetime_s: float = 24 * 3600

    def blocks(self, server: str, skip: int = 0) -> Iterator[Block]:
        self.erase(older_than_s=self.lifetime_s)
        for path in self.folder.glob(f"{server}-*.block"):
            with suppress(OSError, ValueError, EOFError):
                yield Block.from_bytes(path.read_bytes())

    def add(self, server: str, block: Block) -> None:
        with suppress(OSError):
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            (self.folder / f"{server}-{uuid.uuid4().hex}.block").write_bytes(block.to_bytes())

    def erase(self, *, older_than_s: float) -> None:
        for path in self.folder.glob("*.block"):
            with suppress(OSError):
                if time.time() - path.stat().st_mtime >= older_than_s:
                    path.unlink()

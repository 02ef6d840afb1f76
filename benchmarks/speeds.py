"""Learns driving times from the earlier trips of each file, and scores the learnt round on the later ones.

    python -m benchmarks.speeds TRIPS.csv...

It also scores each fifth trip by a fit to the others, since one day's later trips lie in hours that the
earlier ones never saw. The round is read back from its printed form, and has the means, not the medians.
"""

import math
from collections.abc import Sequence
from datetime import UTC, datetime, time, timedelta
from pathlib import Path
from statistics import NormalDist
from typing import Annotated

import numpy as np
import typer

from solver.documents.policy import Spread
from solver.documents.round import Round
from solver.formats.rounds import parse_round, round_text
from solver.history.drives import History, PastDrive, read_drives
from solver.history.learning import learn
from solver.model.drives import Drives
from solver.travel.sources import travel_times


def day_of(drive: PastDrive) -> Round:
    start = datetime.combine(drive.start, time())
    return Round(start=start, end=start + timedelta(days=1), vehicles=[])


def score(earlier: list[PastDrive], later: Sequence[PastDrive]) -> str:
    learned = learn(day_of(later[0]), History(earlier, []))
    days = {drive.start.date(): drive for drive in later}
    rounds = {day: parse_round(round_text(learned.applied(day_of(d))).encode()) for day, d in days.items()}
    times = {day: Drives(round_, travel_times(round_)) for day, round_ in rounds.items()}
    true = np.array([drive.minutes for drive in later])
    given = np.array([times[d.start.date()].source.minutes(d.origin, d.destination) for d in later])
    planned = np.array([times[d.start.date()].at(d.origin, d.destination, 60 * d.start.hour) for d in later])
    spread = learned.travel([]).spread or Spread()
    total = math.hypot(spread.drive, spread.day)
    beyond = np.mean(true > planned * math.exp(NormalDist().inv_cdf(0.9) * total - total**2 / 2))
    before, after = (np.median(np.abs(each / true - 1)) for each in (given, planned))
    return f"{len(later):,} trips, median error {before:.1%} → {after:.1%}, {beyond:.1%} beyond the 90th"


def main(files: list[Path], share: Annotated[float, typer.Option(help="To learn from.")] = 0.7) -> None:
    for file in files:
        drives = sorted(read_drives(file.read_bytes(), UTC)[0].drives, key=lambda drive: drive.start)
        cut = round(share * len(drives))
        print(f"{file.stem}, later trips: {score(drives[:cut], drives[cut:])}")
        print(f"{file.stem}, each fifth: {score([d for k, d in enumerate(drives) if k % 5], drives[::5])}")


if __name__ == "__main__":
    typer.run(main)

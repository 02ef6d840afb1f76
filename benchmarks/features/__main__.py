"""Times every feature through the library, the command, the API and the pages, and prints one table.

At scale 1 a day has 200 trips, the agency 2,000 riders and 100 standing orders, and a file 500 rows.
Work that runs to a time limit or needs public data has its own benchmark: `compare`, `rosters`,
`paper_studies`, `one_map`, and `live` and `load` for PostgreSQL. The pages need Chromium.
"""

import argparse
from collections import defaultdict
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.features import command, history, library, office, pages, running_day
from benchmarks.features.stopwatch import Stopwatch
from benchmarks.features.town import Town
from benchmarks.tables import publish

AREAS = {
    "library": library.measure,
    "command": command.measure,
    "day": running_day.measure,
    "office": office.measure,
    "history": history.measure,
    "upgrade": history.measure_upgrade,
    "pages": pages.measure,
}
_WARM_UP = 0.1
"""A first, small pass loads the code and compiles the statements."""


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.features", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=AREAS, default=list(AREAS))
    parser.add_argument("--scales", nargs="+", type=float, default=[1, 10])
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write features.md and .csv here")
    args = parser.parse_args()
    rows = defaultdict[tuple[str, str], dict[str, str]](dict)
    for area in args.only:
        if area not in ("command", "pages"):
            _run(area, _WARM_UP)
        for scale in args.scales:
            for feature, time in _run(area, scale).times.items():
                row = rows[area, feature]
                row |= {"Feature": feature, "Area": area, f"×{scale:g} ms": f"{1000 * time.clock:,.0f}"}
                row[f"×{scale:g} CPU ms"] = f"{1000 * time.processor:,.0f}"
                row[f"×{scale:g} MB"] = f"{time.peak_mb:,.0f}" if time.peak_mb else ""
    notes = ["The API runs on SQLite, over HTTP. A command's time includes its start."]
    publish("features", list(rows.values()), notes, args.out)


def _run(area: str, scale: float) -> Stopwatch:
    watch = Stopwatch()
    with TemporaryDirectory() as folder:
        AREAS[area](watch, Town(scale), Path(folder))
    return watch


if __name__ == "__main__":
    main()

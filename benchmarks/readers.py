"""Times `microtransit import` and `loads` on synthetic files, and weighs `chicago` as its export grows.

Each figure is for the whole command in a process of its own, start-up included.
"""

import argparse
import os
import random
import subprocess
import sys
import time
from datetime import UTC, datetime, timedelta
from datetime import time as time_of_day
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl

from benchmarks.tables import Row, publish

FLEET = Path(__file__).parents[1] / "examples/import/fleet.json"
HEADER = [
    *("Booking ID", "Customer ID", "Origin Lat", "Origin Lng", "Destination Lat", "Destination Lng"),
    *("Requested Pickup Time", "Requested Dropoff Time", "Party Size", "Wheelchair Accessible"),
]


def measure(work: str, *arguments: str | Path) -> Row:
    began = time.perf_counter()
    command = [sys.executable, "-m", "app.cli", *arguments]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - began
        if status:
            raise SystemExit(process.communicate()[1].decode())
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return {"Work": work, "Seconds": f"{seconds:.2f}", "Peak MB": f"{megabytes:.0f}"}


def write_bookings(folder: Path, count: int) -> list[Path]:
    draw = random.Random(0)
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    sheet.append(HEADER)
    with (folder / "bookings.csv").open("w") as text:
        print(*HEADER, sep=",", file=text)
        for i in range(count):
            places = [round(draw.gauss(centre, 0.03), 6) for centre in (41.93, -87.72) * 2]
            times = [time_of_day(hour, draw.randrange(60), draw.randrange(60)) for hour in (7, 8)]
            row = [f"b{i}", f"rider-{i}", *places, *times, draw.randint(1, 3), draw.choice(["Yes", "No"])]
            print(*row, sep=",", file=text)
            sheet.append(row)
    workbook.save(folder / "bookings.xlsx")
    return [folder / "bookings.csv", folder / "bookings.xlsx"]


def write_history(path: Path, megabytes: float) -> int:
    """A year of trips, nearly all with a time and a place of their own. Gives their number."""
    draw, count = random.Random(0), 0
    with path.open("w") as file:
        size = file.write("Pickup Time,Pickup Lat,Pickup Lon,Booked,Actual\n")
        while size < megabytes * 2**20:
            moment = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(days=365 * draw.random())
            place = f"{draw.gauss(41.93, 0.03):.6f},{draw.gauss(-87.72, 0.03):.6f}"
            size += file.write(f"{moment:%Y-%m-%d %H:%M:%S},{place},1,{draw.choice('1112')}\n")
            count += 1
    return count


def write_copies(export: Path, copies: int, path: Path) -> None:
    """The export so many times over, with new trip ids."""
    with path.open("w") as larger:
        for copy in range(copies):
            with export.open() as file:
                header = next(file)
                larger.write("" if copy else header)
                larger.writelines(f"{copy}-{line}" for line in file)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.readers", description=__doc__)
    parser.add_argument("data", type=Path, nargs="?", metavar="DATA", help="the folder that holds trips/")
    parser.add_argument("--rows", type=int, default=5000)
    parser.add_argument("--copies", type=int, nargs="+", default=[1, 10, 100])
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write the table here")
    args = parser.parse_args()
    rows = []
    with TemporaryDirectory() as folder:
        for path in write_bookings(Path(folder), args.rows):
            rows.append(
                measure(f"import, {args.rows:,} rows of {path.suffix[1:]}", "import", path, "--into", FLEET)
            )
        trips = write_history(path := Path(folder) / "history.csv", 30)
        rows.append(measure(f"loads, 30 MB of csv ({trips:,} trips)", "loads", path, "--into", FLEET))
        for copies in args.copies if args.data else ():
            path = Path(folder) / "trips.csv"
            write_copies(args.data / "trips/chicago-taxi-2022-03-01.csv", copies, path)
            work = f"chicago, the taxi day × {copies} ({path.stat().st_size / 2**20:,.0f} MB)"
            rows.append(measure(work, "chicago", path, "--date", "2022-03-01", "--sample", "500"))
    publish("readers", rows, ["`chicago` draws 500 trips from the whole day."], args.out)


if __name__ == "__main__":
    main()

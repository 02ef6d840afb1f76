"""The command, each time in a new process."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

from app.platform.settings import PREFIX
from benchmarks.features.stopwatch import Stopwatch, Timing
from benchmarks.features.town import Town, as_csv, as_xlsx

# A child of this process would count this one's memory as its own.
_WEIGHED = """
import os, subprocess, sys
child = subprocess.Popen([sys.executable, "-m", "app.cli", *sys.argv[1:]], stdout=subprocess.DEVNULL)
_, status, usage = os.wait4(child.pid, 0)
print(os.waitstatus_to_exitcode(status), usage.ru_utime + usage.ru_stime, usage.ru_maxrss)
"""
_COMMANDS = {
    "Start, and print the help": "--help",
    "Solve to a first plan": "solve round.json --work-limit 0.001",
    "Check a plan": "check round.json plan.json",
    "Export a plan": "export round.json plan.json --out exports",
    "Import a CSV file": "import bookings.csv --into fleet.json",
    "Import a workbook": "import bookings.xlsx --into fleet.json",
    "Estimate loads from 3 MB of trips": "loads loads.csv --into round.json",
    "Learn from 5,000 drives": "speeds drives.csv --into round.json",
    "Solve with a matrix of 3 MB": "solve matrix.json --work-limit 0.001",
    "Refuse such a matrix": "solve refused.json",
    "Make a database": "migrate",
    "List the keys": "keys list",
}


def measure(watch: Stopwatch, town: Town, folder: Path) -> None:
    files = {
        "round.json": json.dumps(town.document()).encode(),
        "plan.json": town.planned()[1].model_dump_json().encode(),
        "fleet.json": json.dumps(town.fleet()).encode(),
        "bookings.csv": as_csv(town.bookings()),
        "bookings.xlsx": as_xlsx(town.bookings()),
        "loads.csv": as_csv(town.past_loads()),
        "drives.csv": as_csv(town.past_drives()),
        "matrix.json": town.matrix_round(),
        "refused.json": town.matrix_round(faulty=True),
    }
    for name, content in files.items():
        (folder / name).write_bytes(content)
    for feature, line in _COMMANDS.items():
        watch.samples[feature].append(_run(line, folder))


def _run(line: str, folder: Path) -> Timing:
    environment = {name: value for name, value in os.environ.items() if not name.upper().startswith(PREFIX)}
    environment |= {f"{PREFIX}DATA_DIR": str(folder / "data"), "PYTHONPATH": str(Path(__file__).parents[2])}
    command, began = [sys.executable, "-S", "-c", _WEIGHED, *line.split()], time.perf_counter()
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=True)
    seconds, (code, processor, peak) = time.perf_counter() - began, map(float, done.stdout.split())
    if code != (2 if "refused" in line else 0):
        raise SystemExit(f"{line}: exit code {code:g}\n{done.stderr[:1000]}")
    return Timing(seconds, processor, peak / (2**20 if sys.platform == "darwin" else 2**10))

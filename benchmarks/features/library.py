"""The names in `microtransit`."""

import json
from pathlib import Path

import numpy as np

import microtransit
from benchmarks.features.stopwatch import Stopwatch
from benchmarks.features.town import Town


def measure(watch: Stopwatch, town: Town, folder: Path) -> None:
    (path := folder / "round.json").write_text(json.dumps(town.document()))
    with watch("Read a round"):
        round_ = microtransit.read_round(path)
    with watch("Solve to a first plan"):
        microtransit.solve(round_, work_limit=0.001)
    _, plan = town.planned()
    with watch("Solve again from a plan, briefly"):
        microtransit.solve(round_, work_limit=0.001, previous=plan)
    with watch("Check a plan"):
        microtransit.check(round_, plan)
    with watch("Simulate a plan's risks"):
        microtransit.risk_report(round_, plan)
    with watch("Write a plan and read it"):
        microtransit.Plan.model_validate_json(plan.model_dump_json())
    places = np.random.default_rng(0).uniform(0, 50, (2 * town.count(200) + 1, 2))
    with watch("Build a round from coordinates"):
        trips = np.arange(1, len(places)).reshape(-1, 2)
        microtransit.build_round(trips, vehicles=town.count(20), seats=4, coordinates=places)

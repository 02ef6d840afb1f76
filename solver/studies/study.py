"""Runs a study by its name, and adds what all studies assume."""

from collections.abc import Callable
from dataclasses import replace

from solver.round import Round
from solver.studies import demand_models, flexibility, price_of_robustness, risk_level, services
from solver.studies.lab import Lab, OnProgress
from solver.studies.report import Report
from solver.studies.settings import RISK_LEVELS, Settings, StudyName
from solver.travel.sources import Roads
from solver.wording import counted

_SOLVES_A_SIZING = 6  # about, since the seats are found by bisection


def run_study(
    name: StudyName,
    round_: Round,
    settings: Settings,
    *,
    roads: Roads | None = None,
    on_progress: OnProgress = lambda done, total: None,
) -> Report:
    studies: dict[StudyName, tuple[Callable[[Lab, OnProgress], Report], int]] = {
        "services": (services.run, len(services.STRATEGIES)),
        "flexibility": (flexibility.run, len(flexibility.jobs(settings.draws))),
        "risk-level": (risk_level.run, len(RISK_LEVELS)),
        "demand-models": (demand_models.run, len(demand_models.MODELS)),
        "price-of-robustness": (price_of_robustness.run, _SOLVES_A_SIZING * len(price_of_robustness.LEVELS)),
    }
    run, solves = studies[name]
    lab = Lab.for_round(round_, settings, roads, solves=solves)
    report = run(lab, on_progress)
    return replace(
        report,
        findings=[*report.findings, *_cautions(lab, report)],
        assumptions=[
            *_round_assumptions(lab, round_),
            *report.assumptions,
            *_method_assumptions(lab, report),
        ],
    )


def _cautions(lab: Lab, report: Report) -> list[str]:
    cautions = []
    if len({row.get("unserved") for row in report.rows}) > 1:
        cautions.append(
            "The plans leave different numbers of requests unserved. Cost, distance and vehicles cover "
            "only those served, so they do not compare like with like; the service rate counts the others "
            "as lost."
        )
    if all(party.min == party.max for party in (request.load.party for request in lab.round.requests)):
        cautions.append("Every load is certain, so no risk model holds a seat back. Try --spread 1.")
    if not report.proven:
        cautions.append("Some solves were not proven optimal in time, and are marked. Raise --time-limit.")
    return cautions


def _round_assumptions(lab: Lab, given: Round) -> list[str]:
    round_ = lab.round
    fleet = ", ".join(
        f"{v.count} × {v.id} with {counted(v.seats, 'seat')}" for v in round_.vehicles if v.count
    )
    if lab.roads:
        travel = "the road server's"
    elif round_.travel.source == "matrix":
        travel = "the round's matrix" + ("" if round_.travel.km else ", which gives no distances")
    else:
        travel = f"straight lines × {round_.travel.detour:g} at {round_.travel.speed_kmh:g} km/h"
    lines = [
        f"The round has {counted(len(round_.requests), 'request')} and {fleet}. Travel times are {travel}."
    ]
    if given.now or given.out_of_service or any(request.promised for request in given.requests):
        lines.append(
            "It is planned from its start with its whole fleet, as if nothing had been promised or driven."
        )
    if lab.settings.spread:
        lines.append(
            f"Each certain load is taken as booked ± {lab.settings.spread}, with the booked size as its mean."
        )
    return lines


def _method_assumptions(lab: Lab, report: Report) -> list[str]:
    lines = []
    if "cost" in report.rows[0]:
        lines += [
            "Cost is driving, lateness and the vehicles' fixed costs. It leaves out the cost of unserved "
            "requests.",
            "Service rate is the share of all requests that are carried whole; a party that does not fit "
            f"stays behind. Every row meets the same {counted(lab.demand.scenarios, 'scenario')}, drawn "
            f"from {lab.demand.law}.",
        ]
    return [
        *lines,
        f"Each solve had one thread and at most {lab.time_limit:g} s. The seed is {lab.settings.seed}.",
    ]

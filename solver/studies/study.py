"""Runs a study by its name, and adds what all studies assume."""

from collections.abc import Callable
from dataclasses import replace

from solver.documents.round import Round
from solver.errors import Fault, InputError
from solver.studies import demand_models, flexibility, price_of_robustness, risk_level, services
from solver.studies.lab import LEAST_SECONDS, MOST_SECONDS, SHARED_SECONDS, Lab
from solver.studies.pool import OnProgress
from solver.studies.report import StudyReport
from solver.studies.settings import StudyName, StudySettings
from solver.travel.sources import Roads
from solver.wording import counted

_STUDIES: dict[StudyName, Callable[[Lab, OnProgress], StudyReport]] = {
    "services": services.run,
    "flexibility": flexibility.run,
    "risk-level": risk_level.run,
    "demand-models": demand_models.run,
    "price-of-robustness": price_of_robustness.run,
}


def run_study(
    name: StudyName,
    round_: Round,
    settings: StudySettings,
    *,
    roads: Roads | None = None,
    on_progress: OnProgress = lambda done, total: None,
) -> StudyReport:
    if settings.risk_model == "deterministic" and name in ("services", "risk-level", "price-of-robustness"):
        raise InputError(Fault("--risk-model", f"deterministic holds no seat back, so {name} needs another"))
    lab = Lab.for_round(round_, settings, roads)
    report = _STUDIES[name](lab, on_progress)
    return replace(
        report,
        findings=_findings(lab, report),
        assumptions=[
            *_round_assumptions(lab, round_),
            *report.assumptions,
            *_method_assumptions(lab, report),
        ],
    )


def _findings(lab: Lab, report: StudyReport) -> list[str]:
    if not report.ran_out_of_time:
        return [*report.findings, *_cautions(lab, report)]
    advice = "Raise --time-limit, or study a smaller round."
    if not report.compares:
        return [f"Every solve ran out of time with the same figures, so the study shows nothing. {advice}"]
    doubt = f"Every solve ran out of time, so the differences may be the solver's alone. {advice}"
    return [doubt, *report.findings, *_cautions(lab, report)]


def _cautions(lab: Lab, report: StudyReport) -> list[str]:
    cautions = []
    if len({row.get("unserved") for row in report.rows}) > 1:
        cautions.append(
            "The plans leave different numbers of requests unserved. Cost, distance and vehicles cover "
            "only those served, so they do not compare like with like; the service rate counts the others "
            "as lost."
        )
    if all(party.min == party.max for party in (request.load.party for request in lab.round.requests)):
        cautions.append("Every load is certain, so no risk model holds a seat back. Try --spread 1.")
    if not report.proven and not report.ran_out_of_time:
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
    if waiting := sum(request.will_call for request in given.requests):
        lines.append(f"It leaves out {counted(waiting, 'will-call')}.")
    if lab.settings.spread:
        lines.append(
            f"Each certain load is taken as booked ± {lab.settings.spread}, with the booked size as its mean."
        )
    return lines


def _method_assumptions(lab: Lab, report: StudyReport) -> list[str]:
    lines = []
    if "cost" in report.rows[0]:
        lines += [
            "Cost is driving, lateness, the vehicles' fixed costs, and any paid duty and extra riding. It "
            "leaves out the cost of unserved requests.",
            "Service rate is the share of all requests that are carried whole; a party that does not fit "
            f"stays behind. Every row meets the same {counted(lab.demand.scenarios, 'scenario')}, drawn "
            f"from {lab.demand.law}.",
            "Plans of one cost can differ in vehicles, waiting and service rate; a row shows one of them.",
        ]
        if lab.settings.stress:
            lines.append(
                "These scenarios ignore the loads' stated ranges, so no model's promise covers them."
            )
    shared = f"{LEAST_SECONDS} to {MOST_SECONDS} s of a shared {SHARED_SECONDS}"
    limit = f"{lab.settings.time_limit:g}" if lab.settings.time_limit else shared
    return [*lines, f"Each solve had one thread and a limit of {limit} s. The seed is {lab.settings.seed}."]

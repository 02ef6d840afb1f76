"""Health checks and metrics. They need no key, and say nothing of any round or rider."""

from typing import Literal

import numpy as np
from fastapi import APIRouter, HTTPException
from fastapi.responses import PlainTextResponse
from prometheus_client import CollectorRegistry, Gauge, generate_latest

from app.platform import queue
from app.platform.http.dependencies import ThisService
from app.platform.http.queries import OpenRoute
from app.platform.http.routing import operation_id
from app.runtime.metrics import Gauges, read_figures
from solver.documents.plan import Result

router = APIRouter(tags=["operations"], route_class=OpenRoute, generate_unique_id_function=operation_id)
_QUANTILES = (0.5, 0.9, 1.0)


class Health(Result):
    status: Literal["ok"]


@router.get("/healthz")
async def alive() -> Health:
    """The process is alive."""
    return Health(status="ok")


@router.get("/readyz")
def ready(service: ThisService) -> Health:
    """The database takes changes and the broker is reachable; otherwise 503."""
    service.database.probe()
    if not queue.broker_answers(service.celery):
        raise HTTPException(503, "The broker is unreachable. Rounds are stored, and solved once it is back.")
    return Health(status="ok")


@router.get("/metrics", response_class=PlainTextResponse)
def metrics(service: ThisService) -> PlainTextResponse:
    """For Prometheus."""
    with service.database.read() as session:
        registry = _registry(read_figures(session))
    return PlainTextResponse(generate_latest(registry), media_type="text/plain; version=0.0.4")


def _registry(figures: Gauges) -> CollectorRegistry:
    registry = CollectorRegistry()

    def gauge(name: str, meaning: str, *labels: str) -> Gauge:
        return Gauge(name, meaning, labels, namespace="microtransit", registry=registry)

    gauge("queue_depth", "Runs that wait for a worker.").set(len(figures.waits_s))
    gauge("queue_age_seconds", "The longest wait among them.").set(max(figures.waits_s, default=0))
    gauge("runs_solving", "Runs that a worker holds.").set(len(figures.solving))
    assisting = sum(run.assistants for run in figures.solving)
    gauge("workers_assisting", "Workers that solve parts of another's run.").set(assisting)
    recent = [*figures.solving, *figures.ended]
    solved_parts, lost_parts = sum(r.parts_solved for r in recent), sum(r.parts_lost for r in recent)
    gauge("parts_solved", "Parts that they solved, for runs of the last hour.").set(solved_parts)
    gauge("parts_lost", "Parts that they failed to, for runs of the last hour.").set(lost_parts)
    gauge("webhooks_waiting", "Messages that wait for their endpoint.").set(figures.messages)
    gauge("webhooks_age_seconds", "The longest wait among them.").set(figures.messages_wait_s)
    solved = [run for run in figures.ended if run.state == "solved"]
    failed = [run for run in figures.ended if run.state == "failed"]
    gauge("runs_solved", "Runs solved in the last hour.").set(len(solved))
    gauge("run_failures", "Runs that failed for good in the last hour.").set(len(failed))
    retries = sum(max(run.attempts - 1, 0) for run in figures.ended)
    gauge("run_retries", "Repeated attempts among the runs that ended in the last hour.").set(retries)
    for name, meaning, values in (
        ("solve_seconds", "Solve time in the last hour.", [run.seconds for run in solved]),
        ("solve_gap", "The proven gap, as a fraction, in the last hour.", [run.gap for run in solved]),
    ):
        spread, known = gauge(name, meaning, "quantile"), [value for value in values if value is not None]
        for quantile in _QUANTILES if known else ():
            spread.labels(quantile).set(float(np.quantile(known, quantile)))
    return registry

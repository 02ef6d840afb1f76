"""Adds rounds up by funder, purpose, rider, driver or vehicle."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from solver.report.figures.duties import Duty
from solver.report.figures.odometers import Distance, measure
from solver.report.figures.record import Label, Record
from solver.report.figures.report import GroupFigures
from solver.report.figures.tallies import FIGURES_OF_TALLY, TallyKind
from solver.report.figures.totals import Cell, Counted, FleetSpans, RoundRecord, figures_of

GroupBy = Literal["funder", "purpose", "rider", "driver", "vehicle"]


class FiledTrip(NamedTuple):
    """What is kept with a trip, beside what its round's Record has of it."""

    request: str | None
    """None once it has left its round, where it counts as its `tally`."""
    tally: TallyKind | None
    label: Label
    """Its funder, purpose or rider. A driver or a vehicle is taken from the Record."""
    fare: float = 0
    referred_cost: float = 0


@dataclass
class _Share:
    """What one group has of one round."""

    sums: defaultdict[str, float] = field(default_factory=lambda: defaultdict(float))
    longest_ride_min: float | None = None
    duties: list[Duty] = field(default_factory=list)
    distances: list[Distance] = field(default_factory=list)
    booked: int = 0
    doubtful_odometers: int = 0

    def add(self, counts: Mapping[str, float], booked: bool) -> None:
        sums = self.sums
        for name, value in counts.items():
            sums[name] += value
        self.booked += booked
        if "ride_min" in counts:
            self.longest_ride_min = max(self.longest_ride_min or 0, counts["ride_min"])


def group_up(rounds: Iterable[tuple[RoundRecord, Iterable[FiledTrip]]], by: GroupBy) -> list[GroupFigures]:
    """The groups add up to the totals. Those with most trips come first, and the one without a key last.

    A round's trips are let go once they are added up, so a year of them is never in memory.
    """
    shares, labels = (
        defaultdict[str | None, list[tuple[RoundRecord, _Share]]](list),
        dict[str | None, Label](),
    )
    for entry, trips in rounds:
        own = defaultdict[str | None, _Share](_Share)

        def share_of(label: Label, own: defaultdict[str | None, _Share] = own) -> _Share:
            # People type funders and purposes, and not always alike.
            key = label.key and (label.key.strip().casefold() if by in ("funder", "purpose") else label.key)
            labels.setdefault(key, label)
            return own[key]

        for label, sums, booked in _trips(entry, trips, by):
            share_of(label).add(sums, booked)
        for duty in entry.record.duties if by in ("driver", "vehicle") else ():
            distances, doubts = measure(duty.stretches, entry.odometers.get(duty.vehicle, ()))
            for k, (label, start, end) in enumerate(_stints(entry.record, duty, by)):
                _add_duty(share_of(label), duty, distances, start, end)
                share_of(label).doubtful_odometers += bool(doubts) and not k
        entry = entry._replace(record=Record(risk_limit=entry.record.risk_limit))
        for key, share in own.items():
            shares[key].append((entry, share))
    groups = (_figures(labels[key], parts) for key, parts in shares.items())
    return sorted(groups, key=lambda group: (group.key is None, -group.booked, group.key))


def _trips(
    entry: RoundRecord, trips: Iterable[FiledTrip], by: GroupBy
) -> Iterator[tuple[Label, Mapping[str, float], bool]]:
    unclaimed = defaultdict[TallyKind, int](int)
    for tally, count in entry.tallies.items():
        unclaimed[tally.kind] += count
    for trip in trips:
        recorded = entry.record.trips.get(trip.request or "")
        sums = recorded.sums if recorded else {}
        if trip.request is None and trip.tally:
            unclaimed[trip.tally] -= 1
            sums = dict.fromkeys(FIGURES_OF_TALLY[trip.tally], 1.0) | {"referred_cost": trip.referred_cost}
        if trip.fare and (sums.get("completed") or sums.get("referred_completed")):
            sums = sums | {"fares": trip.fare}
        label = trip.label
        if recorded and by in ("driver", "vehicle"):
            label = recorded.driver if by == "driver" else recorded.vehicle
        if sums or trip.request:
            yield label, sums, trip.request is not None
    # Some were counted before trips were kept.
    for kind, count in unclaimed.items():
        if count > 0:
            yield Label(), dict.fromkeys(FIGURES_OF_TALLY[kind], count), False


def _stints(record: Record, duty: Duty, by: GroupBy) -> Iterator[tuple[Label, float, float]]:
    """Who had the run from one Unix time until another."""
    start = -math.inf
    for stint in record.stints[duty.vehicle]:
        end = math.inf if stint.until is None else stint.until
        yield stint.driver if by == "driver" else stint.vehicle, start, end
        start = end


def _add_duty(share: _Share, duty: Duty, distances: Sequence[Distance], start: float, end: float) -> None:
    """Driving and costs that span a swap are shared by their time."""

    def part(since: float, until: float) -> float:
        if until <= since:
            return float(start <= since < end)
        return max(0.0, min(until, end) - max(since, start)) / (until - since)

    parts = [part(stretch.since, stretch.until) for stretch in duty.stretches]
    share.distances += [d._replace(km=d.km * p) for d, p in zip(distances, parts, strict=True) if p]
    deadhead = [
        (s.km or 1.0, p) for s, p in zip(duty.stretches, parts, strict=True) if s.purpose == "deadhead"
    ]
    driven = sum(km * p for km, p in deadhead) / sum(km for km, _ in deadhead) if deadhead else 0.0
    clipped = ((int(max(a, start)), int(min(b, end))) for a, b in duty.spans if a < end and b > start)
    own = {"spans": list(clipped), "deadhead_min": duty.deadhead_min * driven}
    whole = [time for span in (*duty.spans, *((s.since, s.until) for s in duty.stretches)) for time in span]
    cost = duty.cost and duty.cost * part(min(whole, default=0), max(whole, default=0))
    share.duties.append(duty.model_copy(update=own | {"cost": cost}))


def _figures(label: Label, parts: Sequence[tuple[RoundRecord, _Share]]) -> GroupFigures:
    fleet = FleetSpans(duty for _, share in parts for duty in share.duties)
    figures = figures_of([_counted(entry, share, fleet) for entry, share in parts])
    figures["passenger_km"] = round(sum(share.sums["passenger_km"] for _, share in parts), 3)
    fares = round(sum(share.sums["fares"] for _, share in parts), 2)
    return GroupFigures(key=label.key, name=label.name, fares=fares, **figures)


def _counted(entry: RoundRecord, share: _Share, fleet: FleetSpans) -> Counted:
    spans = (span for duty in share.duties for span in duty.spans)
    cells = [Cell(0, share.sums, 0)]
    cells += [
        Cell(0, {"revenue_hours": (end - start) / 3600}, fleet.in_service(start)) for start, end in spans
    ]
    longest = share.longest_ride_min
    record = Record(duties=share.duties, longest_ride_min=longest, risk_limit=entry.record.risk_limit)
    own = entry._replace(booked=share.booked, record=record)
    return Counted(own, cells, share.distances, share.doubtful_odometers)

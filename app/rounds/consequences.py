"""What a change has done that its caller may not expect, in plain words."""

from collections.abc import Iterator

from solver.model.day import Day, replaced
from solver.report.double_bookings import double_bookings
from solver.wording import Sentence, listed


def consequences(old: Day, new: Day) -> Iterator[str]:
    changed = [request for _, request in replaced(old.requests, new.requests).values() if request]
    edited = [(was, now) for now in changed if (was := old.requests.get(now.id))]
    if dropped := [now.id for was, now in edited if was.promised and not now.promised]:
        text = f"No longer promised a pickup time: {listed(dropped)}. Tell the rider, and promise a new one."
        yield Sentence(text, "promise_dropped", requests=dropped)
    for vehicle in dict.fromkeys(was.vehicle for was, now in edited if was.vehicle and not now.vehicle):
        freed = [now.id for was, now in edited if was.vehicle == vehicle and not now.vehicle]
        text = f"No longer pinned to {vehicle}: {listed(freed)}."
        yield Sentence(text, "unpinned", requests=freed, vehicle=vehicle or "")
    if collected := [now.id for was, now in edited if now.first_leg and now.pickup != was.pickup]:
        text = f"To be collected where the vehicle stopped: {listed(collected)}."
        yield Sentence(text, "to_be_collected", requests=collected)
    if lost := [name for name in new.unserved if name in old.carriers]:
        yield Sentence(f"Left without a vehicle: {listed(lost)}.", "no_vehicle", requests=lost)
    if new.settings is not old.settings or new.out_of_service != old.out_of_service:
        yield from _about_runs(old, new)
    moved = {now.id for was, now in edited if (was.pickup, was.rider_id) != (now.pickup, now.rider_id)}
    booked = moved | {request.id for request in changed if request.id not in old.requests}
    for notice in double_bookings(new, booked):
        if booked & {*notice.requests}:
            yield Sentence(notice.detail, notice.kind, requests=notice.requests)


def _about_runs(old: Day, new: Day) -> Iterator[str]:
    holds = {kind.id: kind.held_until for kind in old.settings.vehicles}
    broken = (new.settings.crew_of(name) for name in new.out_of_service if name not in old.out_of_service)
    vans = {crew.vehicle for crew in broken if crew}
    for kind in new.settings.vehicles:
        run = kind.id
        if kind.held_until and kind.held_until != holds.get(run):
            time = f"{kind.held_until:%H:%M}"
            text = f"{run} now waits until {time}, since its van or driver is late back from another run."
            yield Sentence(text, "run_held", run=run, time=time)
        in_use = run in new.vehicles and run not in new.out_of_service
        if kind.crew and kind.crew.vehicle in vans and in_use and new.vehicles[run].type.latest > new.minute:
            name = kind.crew.name_of("vehicle") or ""
            text = f"{name} also does {run}. Give that run another van if this one will not be back."
            yield Sentence(text, "van_does_another_run", name=name, run=run)

"""Changes that keep a log beside each Day, as the service does, so that they can be undone."""

from weakref import WeakKeyDictionary

from solver.dispatch.breaks import reported_break
from solver.dispatch.effects import effect_of
from solver.dispatch.undo import Later, undo
from solver.dispatch.undo.unlogged import effect_of_break, effect_of_report
from solver.model.day import Day

_logs = WeakKeyDictionary()


def log_of(day):
    return _logs.get(day, [])


def logged(change, role="other"):
    def run(day, *arguments, **options):
        new = change(day, *arguments, **options)
        if isinstance(new, Day) and new is not day:
            _logs[new] = [*log_of(day), Later(effect_of(day, new), role)]
        return new

    return run


def undone(day, position, **options):
    """The outcome of undoing the change at this position of the log."""
    log = log_of(day)
    position %= len(log)
    later = log[position + 1 :]
    own = next((k for k, each in enumerate(later) if each.role != "consequence"), len(later))
    kept = [each._replace(role="replanning") if each.role == "consequence" else each for each in later[own:]]
    outcome = undo(day, log[position].effect, [*later[:own], *kept], **options)
    itself = [Later(effect_of(day, outcome.day), "replanning")] if kept else []
    _logs[outcome.day] = [*log[:position], *kept, *itself]
    return outcome


def take_back(day, request, kind, **options):
    event = day.events[request, kind]
    reports = ((k, effect) for k, (effect, role) in enumerate(log_of(day)) if role == "other")
    made = [k for k, effect in reports if effect.events.get(event.key) == (None, event)]
    if made:
        return undone(day, made[-1], **options).day
    return logged(lambda day: undo(day, effect_of_report(day, event), **options).day, "replanning")(day)


def take_break_back(day, vehicle, start):
    effect = effect_of_break(day, vehicle, reported_break(day, vehicle, start))
    return logged(lambda day: undo(day, effect).day, "replanning")(day)

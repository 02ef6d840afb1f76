"""The work that the solver is measured on, and what it should achieve there."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from benchmarks import targets
from benchmarks.days import Staffing, chattanooga_day, chattanooga_hours, chicago
from benchmarks.instances import PAPER_INSTANCES, Version, known_values, paper_version, read_document
from benchmarks.peers.plain import plain_round
from benchmarks.referee.seats import Json
from benchmarks.runs import Case, Peer
from benchmarks.synthetic import group_trips, on_uneven_roads, synthetic_round
from solver.formats.instances import VEHICLE_COST

Cases = Callable[[Path], Iterator[Case]]
_SHORT_LIMITS = (1, 3, 10, 30)


@dataclass(frozen=True)
class Suite:
    about: str
    cases: Cases
    targets: Sequence[targets.Target]
    peers: Sequence[Peer] = ()
    time_limit: float = 60
    short_limits: Sequence[float] = ()
    """Tried in turn until a plan matches the strongest peer's. The search paces itself by its limit, so the
    progress of a long solve does not tell what a short one finds.
    """


def paper_case(data: Path, name: str, version: Version) -> Case:
    document = paper_version(read_document(data / f"cordeau/{name}.txt"), version)
    if version == "C":
        optimum = known_values(data / "cordeau/optima.csv", "optimum")[name]
        return Case(name, document, optimum, serve_all=True)
    label, table = f"{name} {version}", data / "cordeau/variants.csv"
    if version in ("TF", "TFR"):  # lifting the cap on lateness can only lower the optimum
        return Case(label, document, best_known=known_values(table, f"{version}15")[name], serve_all=True)
    return Case(label, document, known_values(table, version)[name], serve_all=True)


def _paper(*versions: Version) -> Cases:
    return lambda data: (paper_case(data, name, version) for version in versions for name in PAPER_INSTANCES)


def _cordeau(data: Path) -> Iterator[Case]:
    return (paper_case(data, name, "C") for name in known_values(data / "cordeau/optima.csv", "optimum"))


def _laporte(data: Path) -> Iterator[Case]:
    for name, value in known_values(data / "cordeau-laporte/best-known.csv", "best_known").items():
        document = read_document(data / f"cordeau-laporte/{name}.txt")
        yield Case(name, document, best_known=value, serve_all=True)


def _li_lim(data: Path) -> Iterator[Case]:
    table = data / "li-lim/best-known.csv"
    distances = known_values(table, "distance")
    for name, vehicles in known_values(table, "vehicles").items():
        cost = VEHICLE_COST * vehicles + distances[name]
        yield Case(name, data / f"li-lim/{name}.txt", best_known=cost, fewest_vehicles=int(vehicles))


def _own_rounds(data: Path) -> Iterator[Case]:
    return (Case(path.stem, read_document(path)) for path in sorted(data.glob("rounds/*.json")))


def _own_round(*names: str) -> Cases:
    return lambda data: (Case(name, read_document(data / f"rounds/{name}.json")) for name in names)


def _ten_seeds(cases: Cases) -> Cases:
    return lambda data: (
        replace(case, name=f"{case.name} seed {seed}", seed=seed)
        for case in cases(data)
        for seed in range(10)
    )


def _plain(cases: Cases) -> Cases:
    return lambda data: (Case(case.name, plain_round(case.document)) for case in cases(data))


def _eight_alike(data: Path) -> Iterator[Case]:
    yield Case("eight-alike", read_document(data / "field/eight-alike.json"))


def _hours(hour: int, days: Sequence[int], vans: int) -> Cases:
    return lambda data: (_named(chattanooga_hours(data, day, hour, vans)) for day in days)


def _days(staffing: Staffing, *days: int) -> Cases:
    return lambda data: (_named(chattanooga_day(data, day, staffing)) for day in days)


def _named(document: Json) -> Case:
    return Case(document["name"], document)


def _chicago_day(data: Path, size: int) -> Json:
    return chicago(data, size, vans=max(70 * size // 2000, 20))


def _chicago_rush(data: Path) -> Iterator[Case]:
    yield _named(chicago(data, 500, vans=70, hours=range(16, 18)))


def _uneven_roads(data: Path) -> Iterator[Case]:
    yield Case(
        "400 on uneven roads", on_uneven_roads(chicago(data, 400, vans=56, hours=range(16, 18)), seed=0)
    )


def _growth(data: Path) -> Iterator[Case]:
    return (_named(_chicago_day(data, size)) for size in (200, 500, 1000, 2000))


def _largest(data: Path) -> Iterator[Case]:
    document = _chicago_day(data, 5000)
    yield Case("5000", document)
    yield Case("5000 tight_independent", document | {"risk": {"model": "tight_independent"}})
    yield Case("5000 with 1000 vans", document | {"vehicles": [document["vehicles"][0] | {"count": 1000}]})
    document = _chicago_day(data, 5000)
    for request in document["requests"]:
        for kind in ("pickup", "dropoff"):
            request[kind] |= {"earliest": None, "latest": None}
    yield Case("5000 without windows", document)


SUITES = {
    "cordeau": Suite(
        "Cordeau's 48 instances",
        _cordeau,
        [targets.proven_within(2), targets.time_against_peer(1 / 30)],
        ["milp"],
    ),
    "paper": Suite(
        "the paper's 13 of them",
        _paper("C"),
        [targets.proven_within(60), targets.time_against_peer(1 / 6)],
        ["milp"],
    ),
    "flexible": Suite("the 13 as TF and as TFR", _paper("TF", "TFR"), [targets.proven_within(60)]),
    "variants": Suite(
        "the 13 as TF15, R and TFR15", _paper("TF15", "R", "TFR15"), [targets.proven_within(60)]
    ),
    "chattanooga-07h": Suite(
        "two hours of real bookings", _hours(7, (0, 2, 6), vans=10), [targets.proven_within(10)], ["milp"]
    ),
    "chattanooga-08h": Suite(
        "two busier hours", _hours(8, (0,), vans=12), [targets.proven_within(60)], ["milp"]
    ),
    "chattanooga-day": Suite(
        "whole days of real bookings",
        _days("day", 0, 2),
        [
            targets.unserved(0),
            targets.saving_against_peer(0.08),
            targets.first_plan(1),
            targets.proven_within(20),
        ],
        ["ortools"],
    ),
    "chattanooga-paid": Suite(
        "those days, with drivers paid by the minute",
        _days("paid", 0, 2),
        [targets.unserved(0), targets.objective(7600), targets.first_plan(1), targets.gap(0.03)],
        ["ortools"],
    ),
    "chattanooga-staffed": Suite(
        "with breaks, folding seats and riders' limits too",
        _days("staffed", 0, 2),
        [
            targets.unserved(0),
            targets.paid_minutes_a_trip(60 / 2.6),
            targets.first_plan(1),
            targets.gap(0.025),
        ],
        ["ortools"],
    ),
    "chattanooga-rostered": Suite(
        "those days on ten fixed shifts with lunches, and taxis",
        _own_round("chattanooga-rostered-0", "chattanooga-rostered-2"),
        [targets.first_plan(1), targets.gap(0.02)],
    ),
    "chicago-rush": Suite(
        "500 trips in two hours",
        _chicago_rush,
        [targets.unserved(0), targets.first_plan(1), targets.gap(0.06)],
        ["ortools"],
    ),
    "plain-paid": Suite(
        "the paid days with hard windows, certain loads and no ride limits",
        _plain(_days("paid", 0, 2)),
        [targets.unserved(0), targets.matches_peer_within(3)],
        ["pyvrp", "ortools"],
        short_limits=_SHORT_LIMITS,
    ),
    "plain-rush": Suite(
        "the 500 trips in two hours, likewise",
        _plain(_chicago_rush),
        [targets.unserved(0), targets.matches_peer_within(3)],
        ["pyvrp", "vroom", "ortools"],
        short_limits=_SHORT_LIMITS,
    ),
    "li-lim": Suite(
        "24 of Li and Lim's instances, of about 200 and 500 requests",
        _li_lim,
        [targets.extra_vehicles(0.02), targets.extra_distance(0.015), targets.matches_peer_within(3)],
        ["pyvrp", "vroom"],
        short_limits=_SHORT_LIMITS,
    ),
    "laporte": Suite(
        "Cordeau and Laporte's 20 instances",
        _laporte,
        [targets.unserved(0), targets.above_best_known(0.01), targets.mean_gap(0.04), targets.unproven(12)],
    ),
    "chicago-day": Suite(
        "2,000 trips in a day",
        lambda data: iter([_named(_chicago_day(data, 2000))]),
        [targets.unserved(0.01), targets.memory(2048)],
        time_limit=10,
    ),
    "gap-2000": Suite(
        "those 2,000 trips, with time for a bound",
        lambda data: iter([_named(_chicago_day(data, 2000))]),
        [targets.gap(0.08), targets.memory(2048)],
    ),
    "gap-5000": Suite(
        "5,000 trips in a day",
        lambda data: iter([_named(_chicago_day(data, 5000))]),
        [targets.gap(0.18), targets.memory(1024), targets.on_time()],
    ),
    "metropolis": Suite(
        "20,000 synthetic trips in a day",
        lambda _: iter([Case("20000", synthetic_round(20_000, seed=0))]),
        [targets.first_plan(10), targets.memory(4096), targets.on_time()],
        time_limit=300,
    ),
    "uneven-roads": Suite(
        "400 trips on a synthetic table with shortcuts", _uneven_roads, [targets.gap(0.15)]
    ),
    "limited-day": Suite(
        "a day with duties of at most ten hours", _own_round("limited-day-0"), [targets.gap(0.02)]
    ),
    "short-fleet": Suite("too few vans", _own_round("short-fleet-0"), [targets.gap(0.01)], time_limit=20),
    "dear-vans": Suite("vans with a large fixed cost", _own_round("dear-vans-0"), [targets.proven_within(2)]),
    "groups": Suite(
        "many riders at few places",
        _ten_seeds(_own_round("groups-0")),
        [targets.proven_within(20)],
        time_limit=20,
    ),
    "more-groups": Suite(
        "twenty synthetic rounds of that kind",
        lambda _: (Case(f"groups {seed}", group_trips(seed=seed)) for seed in range(10, 30)),
        [targets.proven_within(20)],
        time_limit=20,
    ),
    "eight-alike": Suite(
        "eight bookings that are alike", _eight_alike, [targets.proven_within(0.2)], time_limit=20
    ),
    "growth": Suite(
        "time and memory from 200 to 2,000 requests", _growth, [targets.memory(2048)], time_limit=10
    ),
    "overrun": Suite("the time limit at 5,000 requests", _largest, [targets.on_time()], time_limit=5),
    "rounds": Suite("your own round documents, in DATA/rounds", _own_rounds, []),
}

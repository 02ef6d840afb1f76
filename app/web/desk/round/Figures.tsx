// The round's key figures. With the solver's detail, also the curve of its latest solve.

import type { ComponentChildren } from "preact";
import { minutesBetween } from "../../shared/clock";
import { counted, distance, duration, joined, money, NONE, number, percent } from "../../shared/format";
import { settings } from "../../shared/settings";
import { sum } from "../core/numbers";
import { Curve } from "../day/Curve";
import { isActive, isPriced, isPromised } from "../day/day";
import { cost, gapText, isOptimal, RiskMark } from "../day/marks";
import type { OnRound } from "../day/store";
import type { Parent } from "../ui/parts";

export function Figures({ store }: OnRound) {
  const { status, progress } = store.snapshot.value;
  const { detail } = settings.value;
  const active = isActive(status);
  // Once an edit has changed the cost, the curve is about another plan.
  const isCurrent = active || Math.abs((progress.at(-1)?.objective ?? 0) - (status.objective ?? 0)) < 0.01;
  return (
    <section class={active ? "figures card solving" : "figures card"} aria-label="Figures">
      <dl>
        <Service store={store} />
        <Duties store={store} />
        {detail ? <SolverFigures store={store} /> : <RoomToImprove store={store} />}
      </dl>
      {detail && isCurrent && (
        <Curve points={progress} width={300} height={50} limit={active ? status.time_limit_s : 0} labelled />
      )}
    </section>
  );
}

const Figure = ({ name, note, children }: Parent & { name: string; note?: ComponentChildren }) => (
  <div>
    <dt>{name}</dt>
    <dd class="value">{children || NONE}</dd>
    <dd class="note">{note}</dd>
  </div>
);

const OutOf = ({ part, whole }: { part: number | null; whole: number }) => (
  <>
    {number(part)}
    <span> of {number(whole)}</span>
  </>
);

function Service({ store: { status, day } }: OnRound) {
  const { round, plan, routes, fleet, trips } = day;
  const late = [...trips.values()].map((trip) => trip.lateMin).filter(Boolean);
  const promised = round.requests.filter(isPromised).length;
  const willCall = round.requests.filter((request) => request.will_call).length;
  const noShows = plan?.no_shows?.length ?? 0;
  return (
    <>
      <Figure
        name="Served"
        note={joined([
          `${number(promised)} promised`,
          willCall && `${number(willCall)} will call`,
          noShows && counted(noShows, "no-show"),
        ])}
      >
        <OutOf part={status.served} whole={trips.size - willCall - noShows} />
      </Figure>
      <Figure name="Late" note={late.length > 0 && `up to ${duration(Math.max(...late))}`}>
        {plan && counted(late.length, "rider")}
      </Figure>
      {typeof plan?.expected_on_time === "number" && (
        <Figure name="On time" note="expected">
          {percent(plan.expected_on_time)}
        </Figure>
      )}
      <Figure name="Vehicles" note={plan && distance(sum(routes, (route) => route.km))}>
        <OutOf part={status.vehicles_used} whole={fleet.size} />
      </Figure>
    </>
  );
}

function Duties({ store }: OnRound) {
  const { round, plan, routes, fleet } = store.day;
  const shifts = [...fleet.values()]
    .filter(({ type }) => type.cost_per_shift_min > 0)
    .map(({ name, type }) => ({
      name,
      minutes: minutesBetween(type.available_from ?? round.start, type.available_until ?? round.end),
      rate: type.cost_per_shift_min,
    }));
  const duties = routes
    .filter((route) => !shifts.some(({ name }) => name === route.name))
    .map(({ start, end }) => minutesBetween(start, end))
    .concat(shifts.map(({ minutes }) => minutes));
  const wages = sum(shifts, ({ minutes, rate }) => minutes * rate);
  const hours = sum(duties, Number) / 60;
  const trips = routes.flatMap((route) => route.stops).filter((stop) => stop.kind === "dropoff").length;
  const paid = plan ? wages + plan.costs.duty + plan.costs.travel + plan.costs.vehicles : 0;
  const shown = hours > 0 && trips > 0;
  return (
    <>
      <Figure name="Paid hours" note={shown && `longest ${duration(Math.max(...duties))}`}>
        {shown && number(hours, 1)}
      </Figure>
      <Figure name="Trips an hour">{shown && number(trips / hours, 1)}</Figure>
      {isPriced(round) && (
        <Figure name="Cost to run" note={shown && `${money(paid / trips, 2)} a trip`}>
          {shown && money(paid)}
        </Figure>
      )}
    </>
  );
}

/** What is proven about better plans. Where riders go unserved, the gap is made of penalties and says little. */
function RoomToImprove({ store: { status, day } }: OnRound) {
  const figure = (value?: ComponentChildren, note?: string) => (
    <Figure name="Room to improve" note={note}>
      {value}
    </Figure>
  );
  const upTo = (amount: string) => [<span>up to </span>, amount];
  if (isOptimal(status)) return figure("None", "proven");
  if (!day.unserved.length)
    return status.gap === null ? figure() : figure(upTo(percent(status.gap)), "proven");
  if (status.most_served === null) return figure();
  const more = status.most_served - (status.served ?? 0);
  return more > 0 ? figure(upTo(counted(more, "more rider")), "proven") : figure("0 riders", "proven");
}

function SolverFigures({ store: { status, day } }: OnRound) {
  const proven = isOptimal(status) ? "no plan costs less" : "the most left to save";
  return (
    <>
      <Figure name="Cost" note={status.bound !== null && `bound ${cost(status.bound)}`}>
        {cost(status.objective)}
      </Figure>
      <Figure
        name="Gap"
        note={status.objective !== null && (status.bound === null ? "no bound proven" : proven)}
      >
        {gapText(status)}
      </Figure>
      <Figure name="Seat risk" note={`limit ψ = ${percent(day.round.risk.violation_probability)}`}>
        <RiskMark
          risk={day.plan ? Math.max(0, ...day.routes.map((route) => route.maxRisk)) : undefined}
          round={day.round}
        />
      </Figure>
    </>
  );
}

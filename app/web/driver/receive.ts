// What the phone stores when a run arrives: whom it holds on to, whom it forgets, and what has changed.

import { iso } from "../shared/clock";
import { changesBetween, withChange } from "./changes";
import { keyOf, Run, runOf, type Stop } from "./run";
import { type FormerStop, requestOf, type SentRun, type Stored, type Tap } from "./stored";

/** `answered` are the taps that the service had recorded or refused before it sent this `run`. */
export function received(state: Stored, run: SentRun, answered: Tap[]): Partial<Stored> {
  const taps = state.taps.filter((tap) => !answered.some(({ id }) => id === tap.id));
  const [shown, settled] = [runOf(state), runOf(state, answered)];
  if (!shown || !settled) return { run, taps };

  const held = heldRiders(shown, run, taps);
  const known = [...settled.stops.map(asSent), ...shown.sent.stops, ...state.former];
  const former = known
    .filter((stop, k) => known.findIndex((first) => keyOf(first) === keyOf(stop)) === k)
    .filter(({ request }) => !delivers(run, request))
    .map((stop) => (mayBeNamed(stop, run) ? stop : forgotten(stop, shown)));

  const own = state.taps.filter((tap) => tap.state !== "refused");
  const before = new Run(shown.sent, state, own);
  const after = new Run(run, { ...state, former, held }, taps);
  const actions = own.map(({ action }) => action);
  const changes = [...changesBetween(before, after, actions)].reduce(withChange, state.changes);

  const mentions = [
    ...changes,
    ...[...taps, ...state.refusals.map(({ tap }) => tap)].map((tap) => tap.action),
  ];
  const needed = [...held, ...mentions.map(requestOf), ...run.no_shows.map(({ request }) => request)];
  return { run, taps, held, changes, former: former.filter(({ request }) => needed.includes(request)) };
}

/** Whatever the service has planned since, a rider at the door or on board is still this driver's. */
function heldRiders(shown: Run, run: SentRun, waiting: Tap[]) {
  const tapped = shown.stops.filter((stop) => waiting.some((tap) => requestOf(tap.action) === stop.request));
  const requests = [
    ...shown.aboard.filter(({ request }) => !delivers(run, request)),
    ...[...shown.waitingFor, ...tapped].filter(({ request }) => !isOn(run, request)),
  ].map(({ request }) => request);
  return [...new Set(requests)];
}

const delivers = ({ stops }: SentRun, request: string) => stops.some((stop) => stop.request === request);

const isOn = ({ stops, no_shows }: SentRun, request: string) =>
  [...stops, ...no_shows].some((stop) => stop.request === request);

/** The service does not say who was erased, so only those whom it still knows are named. */
const mayBeNamed = (stop: FormerStop, { moved_away, no_shows }: SentRun) =>
  [...moved_away, ...no_shows].some(
    ({ request, rider_id }) => request === stop.request && rider_id === stop.rider_id,
  );

/** The destination of a rider on board stays, until they are there. */
function forgotten(stop: FormerStop, shown: Run): FormerStop {
  const place = shown.aboard.some((each) => keyOf(each) === keyOf(stop)) ? stop.place : {};
  return { ...stop, forgotten: true, rider: null, notes: null, rider_id: null, needs: [], place };
}

/** With the driver's own word on it, which the service may have refused. */
const asSent = ({ time, arrivedAt, done, passed, missed, held, ...stop }: Stop): FormerStop => ({
  ...stop,
  time: iso(time),
  arrived_at: arrivedAt ? iso(arrivedAt) : null,
  state: done ? "reported" : "planned",
});

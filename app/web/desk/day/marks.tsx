// The small signs that mean the same in every view. None relies on colour alone.

import { capitalized, duration, number, percent } from "../../shared/format";
import { Badge, Button, type Parent, type Tone } from "../ui/parts";
import type { Round, Status, Stop, Trip, TripState, Vehicle } from "./day";
import { isActive, isOverLimit } from "./day";
import type { OnRound, Selection } from "./store";

const OPTIMALITY_TOLERANCE = 0.001;
const ROUND_STATES: Record<Status["state"], [string, Tone]> = {
  draft: ["Draft", "plain"],
  queued: ["Queued", "busy"],
  solving: ["Solving", "busy"],
  solved: ["Solved", "good"],
  cancelled: ["Stopped", "plain"],
  failed: ["Failed", "bad"],
};
const TRIP_STATES: Record<TripState, [string, Tone] | null> = {
  pending: ["Not planned", "warn"],
  unserved: ["Unserved", "bad"],
  will_call: ["Will call", "plain"],
  assigned: null,
  assumed_aboard: ["Assumed aboard", "plain"],
  assumed_done: ["Assumed done", "plain"],
  at_door: ["At the door", "busy"],
  on_board: ["On board", "busy"],
  done: ["Done", "good"],
  no_show: ["No-show", "plain"],
};
const STOP_TONES = { overdue: "warn", assumed: "plain", reported: "good" } as const;

export const cost = (value: number | null) => number(value, (value ?? 0) < 10_000 ? 1 : 0);

export const isOptimal = ({ objective, bound }: Status) =>
  bound !== null && objective !== null && bound >= objective - OPTIMALITY_TOLERANCE;

export const gapText = (status: Status) => (isOptimal(status) ? "Optimal" : percent(status.gap));

export function StateBadges({ status }: { status: Status }) {
  const [text, tone] = ROUND_STATES[status.state];
  return (
    <>
      <Badge tone={tone}>{text}</Badge>
      {status.stale && !isActive(status) && <Badge tone="warn">Changed since</Badge>}
    </>
  );
}

export const VehicleTag = ({ vehicle }: { vehicle: Vehicle }) => (
  <span class="vehicle" style={{ "--colour": vehicle.colour }}>
    {vehicle.name}
  </span>
);

export function TripBadge({ trip }: { trip: Trip }) {
  const shown = trip.overdue ? (["Overdue", "warn"] as const) : TRIP_STATES[trip.state];
  return shown && <Badge tone={shown[1]}>{shown[0]}</Badge>;
}

/** How it is known that a stop was made. Nothing for one that lies ahead. */
export const stopState = ({ state, overdue }: Stop) => (overdue ? "overdue" : state !== "planned" && state);

export function StopBadge({ stop }: { stop: Stop }) {
  const state = stopState(stop);
  return state && <Badge tone={STOP_TONES[state]}>{capitalized(state)}</Badge>;
}

export const LateMark = ({ minutes }: { minutes: number }) =>
  minutes > 0 && <span class="late">{duration(minutes)} late</span>;

/** Nothing where the stop is late already, which another mark says. */
export function LateChance({ stop, round }: { stop?: Stop; round: Round }) {
  if (!stop || stop.lateRisk === null || stop.lateMin) return null;
  const isOver = stop.lateRisk > Math.min(round.risk.late_probability ?? 1, 0.5);
  const chance = stop.lateRisk < 0.01 ? "Under 1%" : percent(Math.round(100 * stop.lateRisk) / 100);
  return (
    <small class={isOver ? "over" : undefined}>
      {isOver && "▲ "}
      {chance} chance of being late
    </small>
  );
}

export const RiskMark = ({ risk, round }: { risk?: number; round: Round }) =>
  isOverLimit(risk ?? 0, round) ? (
    <span class="over" title="Too likely to run out of seats">
      ▲ {percent(risk)}
    </span>
  ) : (
    percent(risk)
  );

export const SelectLink = ({ store, to, children }: OnRound & Parent & { to: Selection }) => (
  <Button class="link" onClick={() => store.select(to)}>
    {children}
  </Button>
);

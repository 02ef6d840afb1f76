// A round joined with its plan, its risk report and its riders' records: what the views draw.

import type { Input, Output } from "../../shared/api";
import type { Clock } from "../../shared/clock";

export type Round = Output<"StoredRound">;
export type Plan = Output<"Schedule">;
export type Status = Output<"Status">;
/** A record leaves these out where they are the defaults. */
type Choices = "language" | "notify_by" | "notify_of";
export type Rider = Omit<Output<"Rider-Output">, Choices> & Pick<Input<"Rider-Output">, Choices>;
export type Request = Output<"Request-Output">;
export type Place = Output<"Place">;
export type VehicleType = Output<"VehicleType">;
export type ReportKind = Output<"Event">["kind"];
export type StopKind = "pickup" | "dropoff";

export const STOP_KINDS: StopKind[] = ["pickup", "dropoff"];
/** In minutes. Lateness below this is nothing that a rider or a driver would notice. */
export const NOTABLE_MIN = 1;

export type TripState =
  | "pending"
  | "unserved"
  | "will_call"
  | "assigned"
  | "assumed_aboard"
  | "assumed_done"
  | "at_door"
  | "on_board"
  | "done"
  | "no_show";

export interface Trip {
  id: string;
  /** The rider's, or for a viewer an id. */
  name: string;
  request: Request;
  rider?: Rider;
  state: TripState;
  /** Of its pickup: as planned, or else as asked for. */
  time?: number;
  route?: Route;
  pickup?: Stop;
  dropoff?: Stop;
  unserved?: Output<"Unserved">;
  reports: Partial<Record<ReportKind, Output<"Event">>>;
  overdue: boolean;
  /** At the worse of its two stops. */
  lateMin: number;
}

/** Times here and below are in milliseconds. */
export interface Span {
  start: number;
  end: number;
}

export interface Stop {
  number: number;
  kind: StopKind;
  state: Output<"PlannedStop">["state"];
  overdue: boolean;
  trip: Trip;
  place: Output<"Stop">;
  arrival: number;
  time: number;
  departure: number;
  /** Before it sets off for this stop. */
  standingMin: number;
  /** That, and the wait at the door. */
  idleMin: number;
  lateMin: number;
  breaksAfter: Span[];
  /** Seats, after the stop. */
  booked: number;
  heldBack: number;
  free: number;
  /** People, those in wheelchairs too. */
  aboard: number;
  risk: number;
  /** The chance of being late, while it lies ahead and the round has a spread. */
  lateRisk: number | null;
}

export interface Vehicle {
  name: string;
  type: VehicleType;
  colour: string;
  outOfService: boolean;
  /** Whether its driver is expected to report. If not, its every stop would count as overdue. */
  reports: boolean;
}

export interface Route extends Vehicle, Span {
  stops: Stop[];
  breaks: Span[];
  depots: [Place, Place];
  km: number;
  idleMin: number;
  maxRisk: number;
}

export interface Day {
  /** The round's part of a call's path. */
  path: { round_id: string };
  round: Round;
  plan: Plan | null;
  risk: Output<"ScheduleRisk"> | null;
  clock: Clock;
  /** How far the round has got, or null where it has not begun. */
  present: number | null;
  trips: Map<string, Trip>;
  fleet: Map<string, Vehicle>;
  routes: Route[];
  unused: Vehicle[];
  unserved: Trip[];
  pending: Trip[];
  unpromised: Trip[];
  /** The limits with little to spare. They are known only while the round is under way. */
  limitsAhead?: Output<"AtRisk">[];
  etag: string;
}

export const nameOf = (day: Day, request: string) => day.trips.get(request)?.name ?? "the rider";

export const pathOf = (day: Day, trip: Trip) => ({ ...day.path, request_id: trip.id });

export const roundName = (round: { name: string }) => round.name || "Unnamed round";

export const isPromised = (request: Request) => Boolean(request.promised_from || request.promised_until);

export const isOnMatrix = (day: Day) => day.round.travel.source === "matrix";

/** Whether the round's costs are money. By default they only count minutes of driving. */
export const isPriced = ({ policy, vehicles }: Round) =>
  policy.cost_per_km > 0 ||
  vehicles.some((type) => type.cost_per_duty_min > 0 || type.cost_per_shift_min > 0);

export const isOverLimit = (risk: number, round: Round) => risk > round.risk.violation_probability + 1e-9;

export const depotsOf = <P>(type: { start: P; end?: P | null }): [P, P] => [
  type.start,
  type.end ?? type.start,
];

export const isActive = (status: Status) => status.state === "queued" || status.state === "solving";

// Makes a Day of what the service sends.

import type { Output } from "../../shared/api";
import { Clock, MINUTE, millis, minutesBetween } from "../../shared/clock";
import { sum } from "../core/numbers";
import type {
  Day,
  Plan,
  ReportKind,
  Request,
  Rider,
  Round,
  Route,
  Stop,
  Trip,
  TripState,
  Vehicle,
} from "./day";
import { depotsOf, NOTABLE_MIN } from "./day";

// From Okabe and Ito's and Paul Tol's palettes for colour-blind readers. Red is kept for trouble.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#aa4499", "#332288", "#56b4e9", "#999933"];
/** The first of these reports that a trip has gives its state. */
const REPORTED: [ReportKind, TripState][] = [
  ["no_show", "no_show"],
  ["dropped_off", "done"],
  ["picked_up", "on_board"],
  ["arrived", "at_door"],
];
const byName = new Intl.Collator("en", { numeric: true }).compare;

interface Parts extends Pick<Day, "round" | "plan" | "risk" | "etag"> {
  riders: Rider[];
}

/** For an instant, the plan and the risk may be a version apart from the round. */
export function joinDay({ round, plan, risk, riders, etag }: Parts): Day {
  const records = new Map(riders.map((rider) => [rider.id, rider]));
  const trips = new Map(round.requests.map((r) => [r.id, newTrip(r, records.get(r.rider_id ?? ""))]));
  const fleet = new Map(fleetOf(round).map((vehicle) => [vehicle.name, vehicle]));
  const routes = (plan?.routes ?? [])
    .flatMap((route) => {
      const vehicle = fleet.get(route.vehicle);
      const seats = risk?.routes.find((other) => other.vehicle === route.vehicle);
      return vehicle ? joinRoute(route, vehicle, round, trips, seats) : [];
    })
    .sort((a, b) => byName(a.name, b.name));
  addProgress(trips, routes, round, plan);

  const inState = (state: TripState) => [...trips.values()].filter((trip) => trip.state === state);
  const driving = new Set(routes.map((route) => route.name));
  const clock = new Clock(round);
  const now = Math.max(round.now ? millis(round.now) : 0, clock.isRunning ? Date.now() : 0);
  return {
    path: { round_id: round.id },
    ...{ round, plan, risk, etag, clock, trips, fleet, routes },
    present: now >= clock.start ? now : null,
    unused: [...fleet.values()].filter((vehicle) => !driving.has(vehicle.name)),
    unserved: inState("unserved"),
    pending: inState("pending"),
    unpromised: inState("assigned").filter(
      ({ request }) => !request.promised_from || !request.promised_until,
    ),
  };
}

function newTrip(request: Request, rider?: Rider): Trip {
  const { id, pickup, dropoff } = request;
  const asked = pickup.earliest ?? pickup.latest ?? dropoff.latest ?? dropoff.earliest;
  const name = rider?.name ?? request.rider_id ?? id;
  const time = asked ? millis(asked) : undefined;
  return { id, name, request, rider, time, state: "pending", reports: {}, overdue: false, lateMin: 0 };
}

function addProgress(trips: Map<string, Trip>, routes: Route[], round: Round, plan: Plan | null) {
  for (const route of routes) {
    for (const stop of route.stops) {
      const { trip } = stop;
      trip.route = route;
      trip[stop.kind] = stop;
      trip.overdue ||= stop.overdue;
      trip.lateMin = Math.max(trip.lateMin, stop.lateMin);
    }
  }
  const unserved = new Map(plan?.unserved.map((entry) => [entry.request, entry]));
  const events = Map.groupBy(round.events ?? [], (event) => event.request);
  for (const trip of trips.values()) {
    if (unserved.get(trip.id)?.reason !== "pending") trip.unserved = unserved.get(trip.id);
    for (const event of events.get(trip.id) ?? []) trip.reports[event.kind] = event;
    trip.time = trip.pickup?.time ?? trip.time;
    trip.state = stateOf(trip);
  }
}

function stateOf({ reports, unserved, pickup, dropoff, request }: Trip): TripState {
  const reported = REPORTED.find(([kind]) => reports[kind]);
  if (reported) return reported[1];
  if (unserved) return "unserved";
  if (dropoff?.state === "assumed") return "assumed_done";
  if (pickup) return pickup.state === "assumed" ? "assumed_aboard" : "assigned";
  return request.will_call ? "will_call" : "pending";
}

function fleetOf(round: Round): Vehicle[] {
  const reporting = new Set(round.events?.map((event) => event.vehicle));
  const mostReport = round.under_way?.length > 0 && 2 * reporting.size > round.under_way.length;
  const allReport = typeof round.replanning.overdue_min === "number" || mostReport;
  return round.vehicles
    .flatMap((type) =>
      Array.from({ length: type.count }, (_, i) => ({
        name: type.crew ? type.id : `${type.id}-${i + 1}`,
        type,
      })),
    )
    .map(({ name, type }, i) => ({
      name,
      type,
      colour: COLOURS[i % COLOURS.length] as string,
      outOfService: round.out_of_service.includes(name),
      reports: allReport || reporting.has(name),
    }));
}

function joinRoute(
  route: Output<"Route">,
  vehicle: Vehicle,
  round: Round,
  trips: Map<string, Trip>,
  risk?: Output<"RouteRisk">,
): Route {
  const seatsAt = new Map(risk?.stops.map((stop) => [`${stop.kind} ${stop.request}`, stop]));
  const visits = route.stops.filter((visit) => trips.has(visit.request));
  const breaks = route.breaks.map((pause) => ({
    start: millis(pause.start_time),
    end: millis(pause.end_time),
  }));

  let wheelchairs = 0;
  const stops = visits.map((visit, i): Stop => {
    const trip = trips.get(visit.request) as Trip;
    const place = trip.request[visit.kind];
    const seats = seatsAt.get(`${visit.kind} ${trip.id}`);
    const { service_min, wheelchair_service_min } = round.policy;
    const usualService = (trip.request.wheelchairs ? wheelchair_service_min : null) ?? service_min;
    const time = millis(visit.time);
    const next = visits[i + 1];
    wheelchairs += (visit.kind === "pickup" ? 1 : -1) * trip.request.wheelchairs;
    return {
      number: i + 1,
      kind: visit.kind,
      state: visit.state,
      overdue: visit.overdue && vehicle.reports,
      trip,
      place,
      arrival: millis(visit.arrival),
      time,
      departure: time + (place.service_min ?? usualService) * MINUTE,
      standingMin: visit.idle_min,
      idleMin: visit.idle_min + minutesBetween(visit.arrival, time),
      lateMin: visit.late_min >= NOTABLE_MIN ? visit.late_min : 0,
      breaksAfter: breaks.filter(
        ({ start }) => (time <= start || i === 0) && (!next || start < millis(next.time)),
      ),
      booked: visit.on_board,
      heldBack: seats?.held_back ?? 0,
      free: seats?.free ?? Math.max(vehicle.type.seats - visit.on_board, 0),
      aboard: visit.on_board + wheelchairs,
      risk: visit.risk,
      lateRisk: visit.state === "planned" ? (visit.late_risk ?? null) : null,
    };
  });
  return {
    ...vehicle,
    stops,
    breaks,
    depots: depotsOf(vehicle.type),
    start: millis(route.start_time),
    end: millis(route.end_time),
    km: route.km,
    idleMin: sum(stops, (stop) => stop.idleMin),
    maxRisk: Math.max(0, ...stops.map((stop) => stop.risk)),
  };
}

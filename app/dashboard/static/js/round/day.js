// Joins a round, its plan and its risk report into the trips and routes that the views draw.

import { Clock, MINUTE } from "../lib/clock.js";

// From Okabe and Ito's and Paul Tol's palettes for colour-blind readers. Red is kept for trouble.
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#aa4499", "#332288", "#56b4e9", "#999933"];
const STATE_AFTER = { arrived: "at_door", picked_up: "on_board", dropped_off: "done", no_show: "no_show" };
const STATE_ASSUMED = { pickup: "assumed_aboard", dropoff: "assumed_done" };
const byName = new Intl.Collator("en", { numeric: true }).compare;

export const sum = (items, field) => items.reduce((total, item) => total + item[field], 0);

/**
 * A trip is a request with its `state`, and its `route`, `pickup` and `dropoff` where it has them.
 * `plan` and `risk` may be null, or for an instant be a version apart from `round`.
 */
export function joinDay(round, plan, risk) {
  const trips = new Map(
    round.requests.map((request) => [
      request.id,
      { request, state: request.will_call ? "will_call" : "pending", lateMin: 0, reports: {} },
    ]),
  );
  const fleet = new Map(fleetOf(round).map((member) => [member.vehicle, member]));
  const riskOf = (route) => risk?.routes.find(({ vehicle }) => vehicle === route.vehicle);
  const routes = (plan?.routes ?? [])
    .filter((route) => fleet.has(route.vehicle))
    .map((route) => joinRoute(route, fleet.get(route.vehicle), round, trips, riskOf(route)))
    .sort((a, b) => byName(a.vehicle, b.vehicle));
  const driving = new Set(routes.map((route) => route.vehicle));
  const unused = [...fleet.values()].filter(({ vehicle }) => !driving.has(vehicle));

  const mark = (id, fields) => Object.assign(trips.get(id) ?? {}, fields);
  for (const route of routes) {
    for (const stop of route.stops) {
      const trip = mark(stop.request.id, { route, [stop.kind]: stop });
      trip.state =
        stop.state === "assumed"
          ? STATE_ASSUMED[stop.kind]
          : stop.kind === "pickup"
            ? "assigned"
            : trip.state;
      trip.overdue ||= stop.overdue;
      trip.lateMin += stop.lateMin;
    }
  }
  for (const { request, reason, detail } of plan?.unserved ?? []) {
    if (reason !== "pending") mark(request, { state: "unserved", reason: detail });
  }
  for (const [kind, state] of Object.entries(STATE_AFTER)) {
    for (const event of round.events ?? [])
      if (event.kind === kind) mark(event.request, { state }).reports[kind] = event;
  }
  for (const trip of trips.values()) trip.time = trip.pickup?.time ?? askedTime(trip.request);
  const inState = (state) => [...trips.values()].filter((trip) => trip.state === state);
  const unplanned = { unserved: inState("unserved"), pending: inState("pending") };
  const unpromised = inState("assigned").filter(
    ({ request }) => !request.promised_from || !request.promised_until,
  );
  const clock = new Clock(round);
  const present = presentOf(round, clock);
  return { round, plan, risk, trips, routes, fleet, unused, ...unplanned, unpromised, clock, present };
}

/** How far the round has got, or null where it has not begun. */
function presentOf(round, clock) {
  const now = Math.max(round.now ? Date.parse(round.now) : 0, clock.isRunning ? Date.now() : 0);
  return now >= clock.start ? now : null;
}

function askedTime({ pickup, dropoff }) {
  const asked = pickup.earliest ?? pickup.latest ?? dropoff.latest ?? dropoff.earliest;
  return asked && Date.parse(asked);
}

function fleetOf(round) {
  const reporting = new Set(round.events?.map((event) => event.vehicle));
  const allReport =
    round.replanning.overdue_min !== undefined || 2 * reporting.size > round.under_way?.length;
  return round.vehicles
    .flatMap((type) =>
      Array.from({ length: type.count }, (_, i) => ({ vehicle: `${type.id}-${i + 1}`, type })),
    )
    .map((member, i) => ({
      ...member,
      colour: COLOURS[i % COLOURS.length],
      outOfService: round.out_of_service.includes(member.vehicle),
      /** Whether its driver is expected to report. If not, its every stop would count as overdue. */
      reports: allReport || reporting.has(member.vehicle),
    }));
}

function joinRoute(route, member, round, trips, risk) {
  const { type } = member;
  const seatsAt = new Map(risk?.stops.map((stop) => [`${stop.kind} ${stop.request}`, stop]));
  const visits = route.stops.filter((visit) => trips.has(visit.request));
  const breaks = route.breaks.map((pause) => ({
    start: Date.parse(pause.start_time),
    end: Date.parse(pause.end_time),
  }));

  let wheelchairs = 0;
  const stops = visits.map((visit, i) => {
    const { request } = trips.get(visit.request);
    wheelchairs += visit.kind === "pickup" ? request.wheelchairs : -request.wheelchairs;
    const place = request[visit.kind];
    const [arrival, time] = [Date.parse(visit.arrival), Date.parse(visit.time)];
    const { held_back: heldBack = 0, free = Math.max(type.seats - visit.on_board, 0) } =
      seatsAt.get(`${visit.kind} ${request.id}`) ?? {};
    const next = visits[i + 1] ? Date.parse(visits[i + 1].time) : Infinity;
    return {
      number: i + 1,
      kind: visit.kind,
      state: visit.state,
      overdue: visit.overdue && member.reports,
      request,
      place,
      arrival,
      time,
      departure: time + (place.service_min ?? round.policy.service_min) * MINUTE,
      /** Before it sets off for this stop; and in all, with the wait at the door. */
      standingMin: visit.idle_min,
      idleMin: visit.idle_min + (time - arrival) / MINUTE,
      lateMin: visit.late_min,
      breaksAfter: breaks.filter(({ start }) => (time <= start || i === 0) && start < next),
      booked: visit.on_board,
      aboard: visit.on_board + wheelchairs,
      heldBack,
      free,
      risk: visit.risk,
    };
  });
  return {
    ...member,
    breaks,
    depots: [type.start, type.end ?? type.start],
    start: Date.parse(route.start_time),
    end: Date.parse(route.end_time),
    km: route.km,
    stops,
    idleMin: sum(stops, "idleMin"),
    lateMin: sum(stops, "lateMin"),
    maxRisk: Math.max(0, ...stops.map((stop) => stop.risk)),
  };
}

/** Whether the round's costs are money. By default they only count minutes of driving. */
export const isPriced = ({ policy, vehicles }) =>
  policy.cost_per_km > 0 || vehicles.some((type) => type.cost_per_duty_min > 0);

export const isOverLimit = (risk, round) => risk > round.risk.violation_probability + 1e-9;

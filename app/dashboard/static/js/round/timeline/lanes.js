// The selected vehicle in full: each rider's ride between their windows and, as detail, its risk against ψ.

import { clamp, h, svg } from "../../lib/dom.js";
import { duration, percent, riderName } from "../../lib/format.js";
import { settings } from "../../lib/settings.js";
import { isOverLimit } from "../day.js";
import { dragRider } from "../drag.js";
import { circle, shapes } from "./scale.js";
import { afterEachStop, lateBar } from "./track.js";

const [RISK_HEIGHT, LANE_HEIGHT] = [30, 20];
const [CHARACTER_WIDTH, LONGEST_NAME] = [6.3, 18];

export function lanes(store, route, scale) {
  const { round, trips } = store.day;
  const rides = pack(
    route.stops.filter((stop) => stop.kind === "pickup").map((stop) => trips.get(stop.request.id)),
    scale,
  );
  const height = LANE_HEIGHT * (1 + Math.max(0, ...rides.map(({ lane }) => lane))) + 6;
  const line = (name, strip) => h("div.line.opened", h("div.head.muted", name), strip);
  return [
    settings.detail &&
      line(`Risk against ψ = ${percent(round.risk.violation_probability)}`, riskStrip(route, round, scale)),
    line(
      "Rides and windows",
      scale.strip(
        height,
        {},
        rides.map((ride) => drawRide(store, ride, scale)),
      ),
    ),
  ].filter(Boolean);
}

function riskStrip(route, round, scale) {
  const psi = round.risk.violation_probability;
  const y = (risk) => RISK_HEIGHT - 3 - ((RISK_HEIGHT - 8) * risk) / Math.max(psi, route.maxRisk);
  const bars = (over) =>
    afterEachStop(
      route,
      (stop, until) =>
        isOverLimit(stop.risk, round) === over && scale.box(stop.time, until, y(stop.risk), y(0)),
    );
  return scale.strip(
    RISK_HEIGHT,
    {},
    shapes("axis", [scale.line(route.start, route.end, y(0))]),
    shapes("risk", bars(false)),
    shapes("late", bars(true)),
    shapes("limit", [scale.line(route.start, route.end, y(psi))]),
    svg("text", { x: scale.x(route.end) + 4, y: Math.min(y(psi) + 5, y(0)) }, "ψ"),
  );
}

/** Gives each ride the first lane in which it has room, name and windows included. */
function pack(trips, scale) {
  const rides = trips.map((trip) => {
    const { pickup, dropoff } = trip.request;
    const moments = [
      pickup.earliest,
      pickup.latest,
      dropoff.earliest,
      dropoff.latest,
      trip.pickup.time,
      trip.dropoff?.time,
    ];
    const xs = moments.filter(Boolean).map((moment) => clamp(scale.x(moment), 0, scale.width));
    const [from, until] = [Math.min(...xs), Math.max(...xs)];
    const name = caption(trip);
    const nameWidth = name.length * CHARACTER_WIDTH + 12;
    const nameFirst = until + nameWidth > scale.width;
    const [left, right] = nameFirst ? [from - nameWidth, until + 6] : [from - 6, until + nameWidth];
    return { trip, name, nameX: nameFirst ? left + 4 : until + 8, from, until, left, right };
  });
  const laneEnds = [];
  for (const ride of rides.sort((a, b) => a.left - b.left)) {
    const free = laneEnds.findIndex((end) => end <= ride.left);
    ride.lane = free < 0 ? laneEnds.length : free;
    laneEnds[ride.lane] = ride.right;
  }
  return rides;
}

function caption({ request, lateMin }) {
  const name = riderName(request);
  const short = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
  return lateMin > 0 ? `${short}, ${duration(lateMin)} late` : short;
}

function drawRide(store, { trip, name, nameX, from, until, left, right, lane }, scale) {
  const top = 3 + lane * LANE_HEIGHT;
  const middle = top + LANE_HEIGHT / 2;
  const stops = [trip.pickup, trip.dropoff].filter(Boolean);
  return svg(
    "g.ride",
    {
      class: trip === store.trip && "selected",
      onclick: () => store.select({ request: trip.request.id }),
      onpointerdown: (event) => dragRider(event, store, trip),
    },
    svg("rect", { x: left, y: top, width: right - left, height: LANE_HEIGHT, rx: 4 }),
    shapes("axis", [`M${from} ${middle}H${until}`]),
    shapes(
      "window",
      stops.map((stop) => windowShape(stop.place, scale, middle)),
    ),
    shapes("driving", [scale.line(stops[0].time, stops.at(-1).time, middle)]),
    shapes(
      "late",
      stops.map((stop) => stop.lateMin > 0 && lateBar(stop, scale, middle + 4)),
    ),
    stops.map((stop) =>
      shapes(stop.state === "assumed" ? `${stop.kind}.assumed` : stop.kind, [
        circle(scale.x(stop.time), middle, 4),
      ]),
    ),
    svg("text", { x: nameX, y: middle + 4 }, name),
  );
}

/** A box, or a bracket where the window has only one end. */
function windowShape({ earliest, latest }, scale, middle) {
  const [top, bottom] = [middle - 6.5, middle + 6.5];
  if (earliest && latest) return scale.box(earliest, latest, top, bottom);
  const [end, lip] = latest ? [latest, -5] : [earliest, 5];
  return end && `M${scale.x(end) + lip} ${top}h${-lip}V${bottom}h${lip}`;
}

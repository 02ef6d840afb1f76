// A vehicle's day on one line: its seats above, and its driving, waiting and stops below.

import { MINUTE } from "../../lib/clock.js";
import { svg } from "../../lib/dom.js";
import { duration, riderName, stopName } from "../../lib/format.js";
import { circle, shapes } from "./scale.js";

const [HEIGHT, SEATS_TOP, SEATS_BOTTOM, ROAD] = [46, 4, 28, 36];
const REACH = 10;

export function track(store, route, scale) {
  const { stops } = route;
  const departures = [route.start, ...stops.map((stop) => stop.departure)];
  const arrivals = [...stops.map((stop) => stop.arrival), route.end];
  const dots = (kind, radius) => (stop) => stop.kind === kind && circle(scale.x(stop.time), ROAD, radius);
  const radius = scale.perMinute < 2 ? 2 : 3.5;
  const tip = svg("title");

  function stopAt(event) {
    const x = event.clientX - event.currentTarget.getBoundingClientRect().left;
    const distance = (stop) => Math.abs(scale.x(stop.time) - x);
    return stops.filter((stop) => distance(stop) <= REACH).sort((a, b) => distance(a) - distance(b))[0];
  }

  function onclick(event) {
    const stop = stopAt(event);
    store.select(stop ? { request: stop.request.id } : { vehicle: route.vehicle });
  }

  function onpointermove(event) {
    const stop = stopAt(event);
    const what =
      stop && `${store.day.clock.time(stop.time)} ${stopName(stop.kind)} of ${riderName(stop.request)}`;
    tip.textContent = what ?? `${route.vehicle}: ${duration(route.idleMin)} idle`;
  }

  return scale.strip(
    HEIGHT,
    { class: "strip track", onclick, onpointermove },
    tip,
    seats(route, scale),
    shapes(
      "driving",
      departures.map((departure, i) => scale.line(departure, arrivals[i], ROAD)),
    ),
    shapes(
      "serving",
      stops.map((stop) => scale.line(stop.time, stop.departure, ROAD)),
    ),
    shapes(
      "idle",
      stops.map((stop) => stop.idleMin > 0 && scale.line(stop.arrival, stop.time, ROAD)),
    ),
    shapes("dropoff", stops.map(dots("dropoff", radius))),
    shapes("pickup", stops.map(dots("pickup", radius))),
    shapes(
      "late",
      stops.map((stop) => stop.lateMin > 0 && lateBar(stop, scale, ROAD + 5)),
    ),
  );
}

/** Runs from the window's close to the stop, and is wide enough to see. */
export function lateBar(stop, scale, top) {
  const minutes = Math.max(stop.lateMin, 4 / scale.perMinute);
  return scale.box(stop.time - minutes * MINUTE, stop.time, top, top + 4);
}

/** Calls `draw(stop, until)` for each stop, whose load lasts until the next. */
export const afterEachStop = (route, draw) =>
  route.stops.map((stop, i) => draw(stop, route.stops[i + 1]?.time ?? route.end));

function seats(route, scale) {
  const y = (count) =>
    SEATS_BOTTOM - (SEATS_BOTTOM - SEATS_TOP) * Math.min(count / (route.type.seats || 1), 1);
  const heldBack = (stop, until) =>
    scale.box(stop.time, until, y(stop.booked + stop.heldBack), y(stop.booked));
  return [
    shapes("free", [scale.box(route.start, route.end, SEATS_TOP, SEATS_BOTTOM)]),
    shapes("held-back", afterEachStop(route, heldBack)),
    shapes(
      "booked",
      afterEachStop(route, (stop, until) => scale.box(stop.time, until, y(stop.booked), y(0))),
    ),
  ];
}

// A vehicle's day on one line: its seats above, and its driving, waiting and stops below.

import { MINUTE } from "../../lib/clock.js";
import { svg } from "../../lib/dom.js";
import { duration, riderName, stopName } from "../../lib/format.js";
import { stopState } from "../marks.js";
import { circle, shapes } from "./scale.js";

const [HEIGHT, SEATS_TOP, SEATS_BOTTOM, ROAD] = [46, 4, 28, 36];
const REACH = 10;

export function track(store, route, scale) {
  const { stops } = route;
  const breakMs = (stop) => stop.breaksAfter.reduce((total, { start, end }) => total + end - start, 0);
  // An empty vehicle takes its break and stands where it is, then comes to the next door just in time.
  const departures = [route.start, ...stops.map((stop) => stop.departure)];
  const setsOff = departures.map(
    (time, i) => time + (i ? breakMs(stops[i - 1]) : 0) + (stops[i]?.standingMin ?? 0) * MINUTE,
  );
  const arrivals = [...stops.map((stop) => stop.arrival), route.end];
  const dots = (kind, assumed) =>
    shapes(
      assumed ? `${kind}.assumed` : kind,
      stops.map(
        (stop) =>
          stop.kind === kind &&
          (stop.state === "assumed") === assumed &&
          circle(scale.x(stop.time), ROAD, radius),
      ),
    );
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
    tip.textContent = what
      ? [what, stopState(stop)].filter(Boolean).join(", ")
      : `${route.vehicle}: ${duration(route.idleMin)} idle`;
  }

  return scale.strip(
    HEIGHT,
    { class: "strip track", onclick, onpointermove },
    tip,
    seats(route, scale),
    shapes(
      "driving",
      setsOff.map((time, i) => scale.line(time, arrivals[i], ROAD)),
    ),
    shapes(
      "serving",
      stops.map((stop) => scale.line(stop.time, stop.departure, ROAD)),
    ),
    shapes(
      "idle",
      stops.flatMap((stop, i) => [
        stop.standingMin > 0 && scale.line(departures[i], setsOff[i], ROAD),
        stop.time > stop.arrival && scale.line(stop.arrival, stop.time, ROAD),
      ]),
    ),
    shapes(
      "pause",
      route.breaks.map(({ start, end }) => scale.box(start, end, SEATS_TOP + 4, ROAD + 4)),
    ),
    route.breaks.map(
      ({ start, end }) =>
        scale.x(end) - scale.x(start) > 40 &&
        svg("text", { x: scale.x((start + end) / 2), y: 28, "text-anchor": "middle" }, "Break"),
    ),
    shapes(
      "overdue",
      stops.map((stop) => stop.overdue && circle(scale.x(stop.time), ROAD, radius + 3)),
    ),
    ["dropoff", "pickup"].map((kind) => [dots(kind, true), dots(kind, false)]),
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
  const most = Math.max(1, ...[route.type, ...route.type.layouts].map((layout) => layout.seats));
  const y = (count) => SEATS_BOTTOM - (SEATS_BOTTOM - SEATS_TOP) * Math.min(count / most, 1);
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

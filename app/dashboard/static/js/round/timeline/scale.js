// Turns times into positions along the timeline.

import { MINUTE } from "../../lib/clock.js";
import { svg } from "../../lib/dom.js";

const MARGIN = 20;
const TICK_STEPS_MIN = [1, 5, 10, 15, 30, 60, 120, 240, 360, 720];

export class Scale {
  /** `wanted` is in pixels a minute. The scale is never so small that it leaves `room` unused. */
  constructor({ clock, routes }, room, wanted) {
    this.clock = clock;
    [this.start, this.end] = extent(routes);
    const minutes = (this.end - this.start) / MINUTE;
    this.fitting = Math.max(room - 2 * MARGIN, 1) / minutes;
    this.perMinute = Math.max(wanted, this.fitting);
    this.width = Math.round(minutes * this.perMinute) + 2 * MARGIN;
    this.step = TICK_STEPS_MIN.find((step) => step * this.perMinute >= 72) ?? TICK_STEPS_MIN.at(-1);
  }

  x(moment) {
    return Math.round(10 * (MARGIN + ((new Date(moment) - this.start) / MINUTE) * this.perMinute)) / 10;
  }

  momentAt(x) {
    return this.start + ((x - MARGIN) / this.perMinute) * MINUTE;
  }

  /** Round times on the round's own clock, which may be half an hour off UTC's. */
  get ticks() {
    const [hours, minutes] = this.clock.timeOfDay(this.start).split(":").map(Number);
    const sinceTick = ((60 * hours + minutes) % this.step) * MINUTE + (this.start % MINUTE);
    const ticks = [];
    for (let tick = this.start - sinceTick; tick <= this.end; tick += this.step * MINUTE) ticks.push(tick);
    return ticks.filter((tick) => tick >= this.start);
  }

  /** Path data for a level line between two moments. */
  line(from, until, y) {
    return `M${this.x(from)} ${y}H${this.x(until)}`;
  }

  /** Path data for a box between two moments. */
  box(from, until, top, bottom) {
    return `M${this.x(from)} ${top}H${this.x(until)}V${bottom}H${this.x(from)}z`;
  }

  /** A strip of the timeline, with the grid behind `children`. */
  strip(height, attributes, ...children) {
    this.grid ??= this.ticks.map((tick) => `M${this.x(tick)} 0V9999`).join("");
    const size = { width: this.width, height, "aria-hidden": "true" };
    return svg("svg.strip", { ...size, ...attributes }, svg("path.grid", { d: this.grid }), children);
  }

  axis() {
    const label = (tick) =>
      svg("text", { x: this.x(tick), y: 16, "text-anchor": "middle" }, this.clock.time(tick));
    return svg("svg.strip", { width: this.width, height: 24, "aria-hidden": "true" }, this.ticks.map(label));
  }
}

/** From a little before the first departure or missed window to a little after the last vehicle is back. */
function extent(routes) {
  const due = routes.flatMap((route) => route.stops.map((stop) => stop.time - stop.lateMin * MINUTE));
  const start = Math.min(...due, ...routes.map((route) => route.start));
  return [start - 5 * MINUTE, Math.max(...routes.map((route) => route.end)) + 15 * MINUTE];
}

/** One path for many shapes keeps a fleet's timeline to a few hundred elements. */
export const shapes = (kind, pieces) => svg(`path.${kind}`, { d: pieces.filter(Boolean).join("") });

export const circle = (x, y, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

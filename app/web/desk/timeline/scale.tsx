// Turns times into positions along the timeline, and into the shapes that are drawn there.

import type { SVGAttributes } from "preact";
import { MINUTE, type Moment, millis, minutesBetween } from "../../shared/clock";
import type { Day, Route, Stop } from "../day/day";

const MARGIN = 20;
const TICK_STEPS_MIN = [1, 5, 10, 15, 30, 60, 120, 240, 360];

export class Scale {
  readonly start: number;
  readonly end: number;
  readonly perMinute: number;
  readonly width: number;
  readonly ticks: number[] = [];
  /** Path data for the lines at the ticks. */
  readonly grid: string;

  /** `wanted` is in pixels a minute. The scale is never so small that it leaves `room` unused. */
  constructor({ clock, routes }: Day, room: number, wanted: number) {
    // From a little before the first departure or missed window to a little after the last vehicle is back.
    const due = routes.flatMap((route) => route.stops.map((stop) => stop.time - stop.lateMin * MINUTE));
    this.start = Math.min(...due, ...routes.map((route) => route.start)) - 5 * MINUTE;
    this.end = Math.max(...routes.map((route) => route.end)) + 15 * MINUTE;
    const minutes = minutesBetween(this.start, this.end);
    this.perMinute = Math.max(wanted, Math.max(room - 2 * MARGIN, 1) / minutes);
    this.width = Math.round(minutes * this.perMinute) + 2 * MARGIN;

    // Round times on the round's own clock, which may be half an hour off UTC's.
    const step = (TICK_STEPS_MIN.find((each) => each * this.perMinute >= 72) ?? 720) * MINUTE;
    const sinceTick = (Date.parse(`${clock.wallTime(this.start)}Z`) % step) + (this.start % MINUTE);
    for (let tick = this.start - sinceTick; tick <= this.end; tick += step)
      if (tick >= this.start) this.ticks.push(tick);
    this.grid = this.ticks.map((tick) => `M${this.x(tick)} 0V9999`).join("");
  }

  x(moment: Moment) {
    return Math.round(10 * (MARGIN + ((millis(moment) - this.start) / MINUTE) * this.perMinute)) / 10;
  }

  momentAt(x: number) {
    return this.start + ((x - MARGIN) / this.perMinute) * MINUTE;
  }

  line(from: Moment, until: Moment, y: number) {
    return `M${this.x(from)} ${y}H${this.x(until)}`;
  }

  box(from: Moment, until: Moment, top: number, bottom: number) {
    return `M${this.x(from)} ${top}H${this.x(until)}V${bottom}H${this.x(from)}z`;
  }

  dot(moment: Moment, y: number, r: number) {
    return `M${this.x(moment) - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
  }

  /** Runs from the window's close to a late stop, and is wide enough to see. */
  lateBar({ time, lateMin }: Stop, top: number) {
    return lateMin > 0 && this.box(time - Math.max(lateMin, 4 / this.perMinute) * MINUTE, time, top, top + 3);
  }
}

/** A strip of the timeline, with the grid behind its children. */
export const Strip = ({
  scale,
  children,
  ...attributes
}: Omit<SVGAttributes<SVGSVGElement>, "scale"> & { scale: Scale }) => (
  <svg class="strip" width={scale.width} aria-hidden="true" {...attributes}>
    <path class="grid" d={scale.grid} />
    {children}
  </svg>
);

/** One path for many shapes keeps a fleet's timeline to a few hundred elements. */
export const Shapes = ({ kind, of }: { kind: string; of: unknown[] }) => (
  <path class={kind} d={of.filter(Boolean).join("")} />
);

/** Each stop, with the time until which its load lasts. */
export const legsOf = ({ stops, end }: Route) =>
  stops.map((stop, i) => ({ stop, until: stops[i + 1]?.time ?? end }));

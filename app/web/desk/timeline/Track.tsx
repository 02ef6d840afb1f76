// A vehicle's day on one line: its seats above, and its driving, waiting and stops below.

import type { TargetedMouseEvent } from "preact";
import { useRef } from "preact/hooks";
import { MINUTE } from "../../shared/clock";
import { duration, joined, stopName } from "../../shared/format";
import { sum } from "../core/numbers";
import type { Route, Stop } from "../day/day";
import { stopState } from "../day/marks";
import type { OnRound } from "../day/store";
import { legsOf, type Scale, Shapes, Strip } from "./scale";

/** In pixels. */
const [HEIGHT, SEATS_TOP, SEATS_BOTTOM, ROAD, REACH] = [27, 2, 15, 20, 10];

interface Props {
  route: Route;
  scale: Scale;
}

export function Track({ store, route, scale }: OnRound & Props) {
  const { stops, breaks } = route;
  const tip = useRef<HTMLTitleElement>(null);
  const radius = scale.perMinute < 2 ? 2 : 3;

  function stopAt({ clientX, currentTarget }: TargetedMouseEvent<SVGSVGElement>) {
    const x = clientX - currentTarget.getBoundingClientRect().left;
    const distance = (stop: Stop) => Math.abs(scale.x(stop.time) - x);
    return stops.filter((stop) => distance(stop) <= REACH).sort((a, b) => distance(a) - distance(b))[0];
  }

  const select = (stop?: Stop) => store.select(stop ? { request: stop.trip.id } : { vehicle: route.name });
  const describe = (stop?: Stop) =>
    stop
      ? joined([
          `${store.day.clock.time(stop.time)} ${stopName(stop.kind)} of ${stop.trip.name}`,
          stopState(stop),
        ])
      : `${route.name}: ${duration(route.idleMin)} idle`;

  return (
    <Strip
      class="strip track"
      scale={scale}
      height={HEIGHT}
      onClick={(event) => select(stopAt(event))}
      onPointerMove={(event) => tip.current?.replaceChildren(describe(stopAt(event)))}
    >
      <title ref={tip} />
      <Seats route={route} scale={scale} />
      <Road route={route} scale={scale} />
      <Shapes
        kind="pause"
        of={breaks.map(({ start, end }) => scale.box(start, end, SEATS_TOP + 2, ROAD + 3))}
      />
      {breaks
        .filter(({ start, end }) => scale.x(end) - scale.x(start) > 40)
        .map(({ start, end }) => (
          <text x={scale.x((start + end) / 2)} y={17} text-anchor="middle">
            Break
          </text>
        ))}
      <Shapes
        kind="overdue"
        of={stops.map((stop) => stop.overdue && scale.dot(stop.time, ROAD, radius + 3))}
      />
      {["dropoff assumed", "dropoff", "pickup assumed", "pickup"].map((kind) => (
        <Shapes
          kind={kind}
          of={stops.map((stop) => dotKind(stop) === kind && scale.dot(stop.time, ROAD, radius))}
        />
      ))}
      <Shapes kind="late" of={stops.map((stop) => scale.lateBar(stop, ROAD + 4))} />
    </Strip>
  );
}

export const dotKind = ({ kind, state }: Stop) => (state === "assumed" ? `${kind} assumed` : kind);

function Road({ route, scale }: Props) {
  const { stops } = route;
  // An empty vehicle takes its break and stands where it is, then comes to the next door just in time.
  const drives = [...stops, undefined].map((stop, i) => {
    const before = stops[i - 1];
    const free = before?.departure ?? route.start;
    const resting = sum(before?.breaksAfter ?? [], ({ start, end }) => end - start);
    return { stop, free, setsOff: free + resting + (stop?.standingMin ?? 0) * MINUTE };
  });
  const waits = drives.flatMap(({ stop, free, setsOff }) => [
    stop && stop.standingMin > 0 && scale.line(free, setsOff, ROAD),
    stop && stop.time > stop.arrival && scale.line(stop.arrival, stop.time, ROAD),
  ]);
  return (
    <>
      <Shapes
        kind="driving"
        of={drives.map(({ stop, setsOff }) => scale.line(setsOff, stop?.arrival ?? route.end, ROAD))}
      />
      <Shapes kind="serving" of={stops.map((stop) => scale.line(stop.time, stop.departure, ROAD))} />
      <Shapes kind="idle" of={waits} />
    </>
  );
}

function Seats({ route, scale }: Props) {
  const most = Math.max(1, ...[route.type, ...route.type.layouts].map((layout) => layout.seats));
  const y = (count: number) => SEATS_BOTTOM - (SEATS_BOTTOM - SEATS_TOP) * Math.min(count / most, 1);
  const band = (top: (stop: Stop) => number, bottom: (stop: Stop) => number) =>
    legsOf(route).map(({ stop, until }) => scale.box(stop.time, until, y(top(stop)), y(bottom(stop))));
  const booked = (stop: Stop) => stop.booked;
  return (
    <>
      <Shapes kind="free" of={[scale.box(route.start, route.end, SEATS_TOP, SEATS_BOTTOM)]} />
      <Shapes kind="held-back" of={band((stop) => stop.booked + stop.heldBack, booked)} />
      <Shapes kind="booked" of={band(booked, () => 0)} />
    </>
  );
}

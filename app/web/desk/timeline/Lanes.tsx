// The selected vehicle in full: each rider's ride between their windows and, as detail, its risk against ψ.

import { duration, percent } from "../../shared/format";
import { settings } from "../../shared/settings";
import { clamp } from "../core/numbers";
import { isOverLimit, type Round, type Route, type Stop } from "../day/day";
import type { OnRound } from "../day/store";
import { dragRider } from "../trips/drag";
import type { Parent } from "../ui/parts";
import { legsOf, type Scale, Shapes, Strip } from "./scale";
import { dotKind } from "./Track";

const [RISK_HEIGHT, LANE_HEIGHT] = [30, 20];
const [CHARACTER_WIDTH, LONGEST_NAME] = [6.3, 18];

interface Props {
  route: Route;
  scale: Scale;
}

export function Lanes({ store, route, scale }: OnRound & Props) {
  const { round } = store.day;
  const rides = pack(route, scale);
  return (
    <>
      {settings.value.detail && (
        <OpenedLine name={`Risk, ψ = ${percent(round.risk.violation_probability)}`}>
          <Risk route={route} scale={scale} round={round} />
        </OpenedLine>
      )}
      <OpenedLine name="Rides">
        <Strip scale={scale} height={LANE_HEIGHT * (1 + Math.max(0, ...rides.map(({ lane }) => lane))) + 6}>
          {rides.map((ride) => (
            <Ride key={ride.trip.id} store={store} ride={ride} scale={scale} />
          ))}
        </Strip>
      </OpenedLine>
    </>
  );
}

const OpenedLine = ({ name, children }: Parent & { name: string }) => (
  <div class="line">
    <div class="head muted">{name}</div>
    {children}
  </div>
);

function Risk({ route, scale, round }: Props & { round: Round }) {
  const psi = round.risk.violation_probability;
  const y = (risk: number) => RISK_HEIGHT - 3 - ((RISK_HEIGHT - 8) * risk) / Math.max(psi, route.maxRisk);
  const bars = (over: boolean) =>
    legsOf(route)
      .filter(({ stop }) => isOverLimit(stop.risk, round) === over)
      .map(({ stop, until }) => scale.box(stop.time, until, y(stop.risk), y(0)));
  return (
    <Strip scale={scale} height={RISK_HEIGHT}>
      <Shapes kind="axis" of={[scale.line(route.start, route.end, y(0))]} />
      <Shapes kind="risk" of={bars(false)} />
      <Shapes kind="late" of={bars(true)} />
      <Shapes kind="limit" of={[scale.line(route.start, route.end, y(psi))]} />
      <text x={scale.x(route.end) + 4} y={Math.min(y(psi) + 5, y(0))}>
        ψ
      </text>
    </Strip>
  );
}

/** Gives each ride the first lane in which it has room, name and windows included. */
function pack(route: Route, scale: Scale) {
  const laneEnds: number[] = [];
  return route.stops
    .filter((stop) => stop.kind === "pickup")
    .map((pickup) => extent(pickup, scale))
    .sort((a, b) => a.left - b.left)
    .map((ride) => {
      const free = laneEnds.findIndex((end) => end <= ride.left);
      const lane = free < 0 ? laneEnds.length : free;
      laneEnds[lane] = ride.right;
      return { ...ride, lane };
    });
}

function extent(pickup: Stop, scale: Scale) {
  const { trip } = pickup;
  const stops = trip.dropoff ? [pickup, trip.dropoff] : [pickup];
  const moments = stops.flatMap(({ place, time }) => [time, place.earliest ?? time, place.latest ?? time]);
  const xs = moments.map((moment) => clamp(scale.x(moment), 0, scale.width));
  const [from, until] = [Math.min(...xs), Math.max(...xs)];
  const short = trip.name.length > LONGEST_NAME ? `${trip.name.slice(0, LONGEST_NAME - 1)}…` : trip.name;
  const name = trip.lateMin > 0 ? `${short}, ${duration(trip.lateMin)} late` : short;
  const nameWidth = name.length * CHARACTER_WIDTH + 12;
  const nameFirst = until + nameWidth > scale.width;
  const [left, right] = nameFirst ? [from - nameWidth, until + 6] : [from - 6, until + nameWidth];
  return { trip, pickup, stops, name, nameX: nameFirst ? left + 4 : until + 8, from, until, left, right };
}

function Ride({ store, ride, scale }: OnRound & { ride: ReturnType<typeof pack>[number]; scale: Scale }) {
  const { trip, pickup, stops, left, right } = ride;
  const top = 3 + ride.lane * LANE_HEIGHT;
  const middle = top + LANE_HEIGHT / 2;
  return (
    <g
      class={trip === store.trip ? "ride selected" : "ride"}
      onClick={() => store.select({ request: trip.id })}
      onPointerDown={(event) => dragRider(event, store.day, trip)}
    >
      <rect x={left} y={top} width={right - left} height={LANE_HEIGHT} rx={4} />
      <Shapes kind="axis" of={[`M${ride.from} ${middle}H${ride.until}`]} />
      <Shapes kind="window" of={stops.map((stop) => windowShape(stop, scale, middle))} />
      <Shapes kind="driving" of={[scale.line(pickup.time, (trip.dropoff ?? pickup).time, middle)]} />
      <Shapes kind="late" of={stops.map((stop) => scale.lateBar(stop, middle + 5))} />
      {stops.map((stop) => (
        <Shapes kind={dotKind(stop)} of={[scale.dot(stop.time, middle, 4)]} />
      ))}
      <text x={ride.nameX} y={middle + 4}>
        {ride.name}
      </text>
    </g>
  );
}

/** A box, or a bracket where the window has only one end. */
function windowShape({ place: { earliest, latest } }: Stop, scale: Scale, middle: number) {
  const [top, bottom] = [middle - 6.5, middle + 6.5];
  if (earliest && latest) return scale.box(earliest, latest, top, bottom);
  const [end, lip] = latest ? [latest, -5] : [earliest, 5];
  return end && `M${scale.x(end) + lip} ${top}h${-lip}V${bottom}h${lip}`;
}

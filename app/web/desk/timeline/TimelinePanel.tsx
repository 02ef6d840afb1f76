// A timeline for each vehicle, on one axis. The selected vehicle opens to show its riders.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { crewText, joined } from "../../shared/format";
import { settings } from "../../shared/settings";
import { beside } from "../core/numbers";
import { isActive, type Route, type Vehicle } from "../day/day";
import { RiskMark, VehicleTag } from "../day/marks";
import type { OnRound, RoundStore } from "../day/store";
import { Badge, Button, Empty, Legend, type Parent } from "../ui/parts";
import { Lanes } from "./Lanes";
import { Scale } from "./scale";
import { Track } from "./Track";

const HEAD_WIDTH = 132;
const AXIS_HEIGHT = 20;
/** In pixels a minute. */
const [FIRST_ZOOM, MAX_ZOOM] = [3, 48];
const LEGEND = {
  driving: "Driving",
  idle: "Idle",
  pause: "Break",
  window: "Window",
  assumed: "Assumed",
  overdue: "Overdue",
  lateness: "Late",
  booked: "Booked",
  "held-back": "Held back",
};

/** Its children are further buttons. */
export function TimelinePanel({ store, children }: OnRound & Parent) {
  const { day } = store;
  const { present } = day;
  const scroller = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState(0);
  /** With the time that was in the middle, which stays there. */
  const [zoom, setZoom] = useState<{ perMinute: number; middle?: number }>({ perMinute: FIRST_ZOOM });
  const scale = useMemo(
    () => (room && day.routes.length ? new Scale(day, room, zoom.perMinute) : null),
    [day, room, zoom],
  );
  const isOver = (route: Route) => Number(route.end < (present ?? 0));
  const vehicles = [...day.routes.toSorted((a, b) => isOver(a) - isOver(b)), ...day.unused];

  /** Brings a moment to this share of the width. */
  function scrollTo(moment: number | null | undefined, share: number) {
    if (moment && scale) scroller.current?.scrollTo({ left: scale.x(moment) - room * share });
  }

  function zoomBy(factor: number) {
    if (!scale || !scroller.current) return;
    const middle = scale.momentAt(scroller.current.scrollLeft + room / 2);
    setZoom({ perMinute: Math.min(scale.perMinute * factor, MAX_ZOOM), middle });
  }

  useLayoutEffect(() => {
    const element = scroller.current as HTMLElement;
    const measure = () => setRoom(element.clientWidth - HEAD_WIDTH);
    const resizes = new ResizeObserver(measure);
    resizes.observe(element);
    measure();
    return () => resizes.disconnect();
  }, []);
  useLayoutEffect(() => scrollTo(present, 1 / 4), [scale === null]);
  useLayoutEffect(() => scrollTo(zoom.middle, 1 / 2), [zoom]);
  useLayoutEffect(() => {
    if (scale && scroller.current) revealSelection(scroller.current, store, scale, room);
  }, [store.selection.value]);

  return (
    <section class="timeline card" aria-label="Timeline">
      <div class="card-head">
        <h2>Timeline</h2>
        {present && <Button onClick={() => scrollTo(present, 1 / 4)}>Now</Button>}
        <div class="joined">
          <Button aria-label="Zoom the timeline out" onClick={() => zoomBy(0.5)}>
            −
          </Button>
          <Button aria-label="Zoom the timeline in" onClick={() => zoomBy(2)}>
            +
          </Button>
          <Button aria-label="Fit the whole plan" onClick={() => zoomBy(0)}>
            Fit
          </Button>
        </div>
        {children}
      </div>
      <div
        ref={scroller}
        class="scroller"
        style={{ "--head-width": `${HEAD_WIDTH}px` }}
        onKeyDown={(event) => step(event, store, vehicles)}
      >
        {!day.routes.length && <NoRoutes store={store} />}
        {scale && <Chart store={store} scale={scale} vehicles={vehicles} />}
      </div>
      {scale && <Legend entries={LEGEND} />}
    </section>
  );
}

function Chart({ store, scale, vehicles }: OnRound & { scale: Scale; vehicles: (Vehicle | Route)[] }) {
  const { clock, present } = store.day;
  const selected = store.vehicle?.name;
  return (
    <div class="chart">
      <svg class="unseen" aria-hidden="true">
        <pattern
          id="held-back"
          width="4"
          height="4"
          patternUnits="userSpaceOnUse"
          patternTransform="rotate(45)"
        >
          <rect width="4" height="4" fill="#fff" />
          <rect width="1.5" height="4" fill="#566273" />
        </pattern>
      </svg>
      <div class="line times">
        <div class="head muted">
          <span>Vehicle</span>
          {settings.value.detail && <span>Top risk</span>}
        </div>
        <svg class="strip" width={scale.width} height={AXIS_HEIGHT} aria-hidden="true">
          {scale.ticks.map((tick) => (
            <text x={scale.x(tick)} y={14} text-anchor="middle">
              {clock.time(tick)}
            </text>
          ))}
        </svg>
      </div>
      {vehicles.map((vehicle, i) => (
        <Row
          key={vehicle.name}
          {...{ store, vehicle, scale }}
          selected={vehicle.name === selected}
          tabStop={selected ? vehicle.name === selected : i === 0}
        />
      ))}
      {present && scale.start <= present && present <= scale.end && (
        <div class="now" title="Now" style={{ left: `${HEAD_WIDTH + scale.x(present)}px` }} />
      )}
    </div>
  );
}

interface RowProps extends OnRound {
  vehicle: Vehicle | Route;
  scale: Scale;
  selected: boolean;
  tabStop: boolean;
}

function Row({ store, vehicle, scale, selected, tabStop }: RowProps) {
  const { name, colour, outOfService } = vehicle;
  const { crew } = vehicle.type;
  const route = "stops" in vehicle ? vehicle : null;
  const toggle = () => store.select(store.selection.value.vehicle === name ? {} : { vehicle: name });
  const risk = route && settings.value.detail && (
    <span>
      <RiskMark risk={route.maxRisk} round={store.day.round} />
    </span>
  );
  return (
    <div class={selected ? "route selected" : "route"} style={{ "--colour": colour }} data-vehicle={name}>
      <div class="line">
        <Button
          class={crew ? "head crewed" : "head"}
          title={crew ? `${name}: ${crewText(crew)}` : name}
          aria-pressed={selected}
          tabIndex={tabStop ? 0 : -1}
          onClick={toggle}
        >
          <VehicleTag vehicle={vehicle} /> {route && outOfService ? <Badge tone="warn">Out</Badge> : risk}
          {crew && <small>{joined([crew.vehicle, crew.driver_name ?? "no driver"], " · ")}</small>}
        </Button>
        {route ? (
          <Track store={store} route={route} scale={scale} />
        ) : (
          <p class="unused">{outOfService ? "Out of service" : "Not in use"}</p>
        )}
      </div>
      {route && selected && <Lanes store={store} route={route} scale={scale} />}
    </div>
  );
}

function NoRoutes({ store: { status } }: OnRound) {
  if (isActive(status))
    return <Empty title="Solving…" advice="Each vehicle's day appears here with the first plan." />;
  return status.has_plan ? (
    <Empty title="No vehicle drives" advice="The overview says why bookings are left out." />
  ) : (
    <Empty title="No plan yet" advice="Each vehicle's day appears here once the round is solved." />
  );
}

/** Up and down pass through the vehicles; left and right through the selected one's riders. */
function step(event: KeyboardEvent, store: RoundStore, vehicles: Vehicle[]) {
  const down = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const along = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const trips = [...new Set(store.route?.stops.map((stop) => stop.trip))];
  if (event.altKey) return;
  if (down) store.select({ vehicle: beside(vehicles, store.vehicle, down)?.name });
  else if (along && trips.length) store.select({ request: beside(trips, store.trip, along)?.id });
  else return;
  event.preventDefault();
}

/** Scrolls as little as shows it. Unlike scrollIntoView, it leaves the page where it is. */
function revealSelection(scroller: HTMLElement, { route, trip }: RoundStore, scale: Scale, room: number) {
  for (const part of scroller.querySelectorAll(".route.selected, .ride.selected")) {
    const { top, bottom } = part.getBoundingClientRect();
    const frame = scroller.getBoundingClientRect().top;
    scroller.scrollTop += Math.min(
      Math.max(bottom - frame - scroller.clientHeight, 0),
      top - frame - AXIS_HEIGHT,
    );
  }
  if (scroller.contains(document.activeElement))
    scroller.querySelector<HTMLElement>(".route.selected button")?.focus({ preventScroll: true });
  if (!route) return;
  const from = scale.x(trip?.pickup?.time ?? route.start);
  const until = trip ? from : scale.x(route.end);
  if (until < scroller.scrollLeft || from > scroller.scrollLeft + room - 100)
    scroller.scrollLeft = from - room / 3;
}

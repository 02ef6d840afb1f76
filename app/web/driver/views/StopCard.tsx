// One stop, with a tap for each thing that can happen there.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { MINUTE, millis } from "../../shared/clock";
import { capitalized, counted, hasPosition, joined, money, placeName, stopName } from "../../shared/format";
import type { Run, Stop } from "../run";
import { type EventKind, isWaiting, read, requestOf, store, stored, trueTime } from "../stored";
import { report } from "../taps";
import { TapButton } from "./TapButton";
import { EVENT_NAMES, nameOf } from "./words";

const MOST_SEATS = 100;
const FAR_AHEAD_MS = 60 * MINUTE;

interface Props {
  run: Run;
  stop: Stop;
  onSettled: () => void;
}

export function Card(props: { kind: string; title?: string; time?: string; children: ComponentChildren }) {
  return (
    <section class={`card next ${props.kind}`} aria-label="Next">
      {props.title && (
        <p class="when">
          <span>{props.title}</span> <b>{props.time}</b>
        </p>
      )}
      {props.children}
    </section>
  );
}

export function StopCard({ run, stop, onSettled }: Props) {
  const { clock, sent } = run;
  const leaves = !run.reports.length && stop === run.items[0] && sent.start_time;
  const expected = (stop.earliest || stop.latest) && `Expected ${clock.span(stop.earliest, stop.latest)}`;
  const times = joined([expected, leaves && `Leave at ${clock.time(leaves)}`], " · ");
  const chairs = stop.wheelchairs > 0 && counted(stop.wheelchairs, "wheelchair");
  const wishes = [chairs || [], stop.needs, stop.private ? "rides alone" : []].flat();
  const phone = stop.rider?.phone?.match(/\+?[\d\s()./-]{3,}/)?.[0]?.replace(/[^\d+]/g, "");
  const hasPlace = !stop.forgotten || Object.keys(stop.place).length > 0;
  return (
    <Card kind={stop.kind} title={stopName(stop.kind)} time={clock.time(stop.time)}>
      {times && <p class="muted">{times}</p>}
      <h2>{stop.forgotten ? capitalized(nameOf(stop, run)) : nameOf(stop, run)}</h2>
      {hasPlace && <p class="place">{placeName(stop.place)}</p>}
      {stop.held && <OffTheRun stop={stop} />}
      {wishes.length > 0 && (
        <p>
          {wishes.map((wish) => (
            <span key={wish} class="badge">
              {wish}
            </span>
          ))}
        </p>
      )}
      {typeof stop.fare === "number" && (
        <p class="place">{stop.fare ? <b>Collect {money(stop.fare, 2)}</b> : "No fare to collect"}</p>
      )}
      {stop.rider?.notes && <p class="note warn">{stop.rider.notes}</p>}
      {stop.notes && <p class="note warn">{stop.notes}</p>}
      <div class="buttons">
        <Navigate place={stop.place} />
        {phone && (
          <a class="button" href={`tel:${phone}`}>
            Call
          </a>
        )}
      </div>
      <Reports run={run} stop={stop} onSettled={onSettled} />
    </Card>
  );
}

function OffTheRun({ stop: { request } }: { stop: Stop }) {
  // The service has yet to hear what the driver did, and may well give the rider back.
  if (stored.value.taps.some((tap) => isWaiting(tap) && requestOf(tap.action) === request)) return null;
  const letGo = () => store({ held: read().held.filter((other) => other !== request) });
  return (
    <div class="note bad">
      <p>This rider is no longer on your run. Ask the dispatcher before you go on.</p>
      <TapButton onTap={letGo}>Not riding with me</TapButton>
    </div>
  );
}

function Reports({ run, stop, onSettled }: Props) {
  const [count, setCount] = useState<number | null>(null);
  const [doubt, setDoubt] = useState<{ kind: EventKind; question: string } | null>(null);
  const seats = count ?? stop.seats;

  function record(kind: EventKind) {
    setDoubt(null);
    if (kind !== "arrived") onSettled();
    report(stop, kind, kind === "picked_up" ? seats : undefined);
  }
  function button(kind: EventKind, tone?: "primary" | "danger") {
    function onTap() {
      const question = questionAbout(run, stop, kind);
      if (question) setDoubt({ kind, question });
      else record(kind);
    }
    return (
      <TapButton key={kind} tone={tone} onTap={onTap}>
        {EVENT_NAMES[kind]}
      </TapButton>
    );
  }
  const step = (label: string, sign: string, to: number) => (
    <button
      type="button"
      aria-label={label}
      disabled={to < (stop.wheelchairs ? 0 : 1) || to > MOST_SEATS}
      onClick={() => setCount(to)}
    >
      {sign}
    </button>
  );

  if (doubt)
    return (
      <div class="note warn" role="alert">
        <p>{doubt.question}</p>
        <div class="buttons">
          <TapButton onTap={() => setDoubt(null)}>Go back</TapButton>
          <TapButton onTap={() => record(doubt.kind)}>Report it anyway</TapButton>
        </div>
      </div>
    );
  if (stop.kind === "dropoff")
    return (
      <>
        {seats > 0 && <p>{counted(seats, "seat")} taken</p>}
        {button("dropped_off", "primary")}
      </>
    );
  return (
    <>
      <div class="row count">
        <span>Seats taken</span>
        {step("One fewer", "−", seats - 1)}
        <output>{seats}</output>
        {step("One more", "+", seats + 1)}
      </div>
      {button(stop.arrivedAt ? "picked_up" : "arrived", "primary")}
      <div class="buttons">
        {!stop.arrivedAt && button("picked_up")}
        {button("no_show", "danger")}
      </div>
      {stop.arrivedAt && (
        <p class="muted">Wait until {run.clock.time(waitEnds(run, stop))} before a no-show.</p>
      )}
    </>
  );
}

const waitEnds = ({ sent }: Run, stop: Stop) =>
  Math.max(stop.arrivedAt ?? 0, millis(stop.earliest ?? 0)) + sent.no_show_wait_min * MINUTE;

/** For a tap that is more likely a slip, or that would leave a rider behind who is not yet late. */
function questionAbout(run: Run, stop: Stop, kind: EventKind) {
  if (kind === "no_show" && trueTime() < waitEnds(run, stop))
    return `The rider has until ${run.clock.time(waitEnds(run, stop))}. Leaving sooner counts as a missed trip.`;
  if (!stop.arrivedAt && stop.time - trueTime() > FAR_AHEAD_MS)
    return `This stop is planned for ${run.clock.time(stop.time)}, over an hour from now.`;
  return null;
}

/** Opens the phone's own app, which is told the place and nothing else. */
export function Navigate({ place }: { place: Stop["place"] }) {
  if (!hasPosition(place)) return null;
  const at = `${place.lat},${place.lon}`;
  const href = /Android/.test(navigator.userAgent)
    ? `geo:${at}?q=${at}`
    : /iPhone|iPad|Macintosh/.test(navigator.userAgent)
      ? `https://maps.apple.com/?daddr=${at}`
      : `https://www.openstreetmap.org/directions?to=${at}`;
  return (
    <a class="button" href={href} target="_blank" rel="noreferrer">
      Navigate
    </a>
  );
}

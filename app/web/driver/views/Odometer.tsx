// The odometer. The report needs it at the depot, and wherever revenue service begins or ends.

import { useState } from "preact/hooks";
import { MINUTE, millis } from "../../shared/clock";
import { distance, kmPerUnit } from "../../shared/format";
import { settings } from "../../shared/settings";
import type { Run } from "../run";
import { trueTime } from "../stored";
import { reportOdometer } from "../taps";

const TOP_SPEED_KMH = 130;
const LEEWAY_KM = 100;
const JUST_READ_MS = 2 * MINUTE;

/** `first`: it goes above the stop. The others are asked for in passing. */
export function odometerDue(run: Run) {
  const { readings, reports, sent } = run;
  const [last, before] = [...reports].reverse();
  const readAt = Math.max(...readings.keys());
  const unread = last !== undefined && readAt < last.time;
  if (!readings.size && reports.every(({ kind }) => kind === "arrived"))
    return { title: "Odometer at the start", first: true };
  if (!last) return null;
  if (!run.next) {
    if (unread) return { title: "Odometer at the end", first: !sent.out_of_service };
    const halfwayHome = (last.time + millis(sent.end_time ?? last.time)) / 2;
    return readAt < halfwayHome && !sent.out_of_service ? { title: "Odometer back at the depot" } : null;
  }
  if (!unread) return null;
  const beginsService = last.kind === "arrived" && !(before && "stop" in before);
  if (beginsService && readAt < last.time - JUST_READ_MS) return { title: "Odometer at this pickup" };
  return run.next.kind === "break" && "stop" in last ? { title: "Odometer before your break" } : null;
}

/** With `corrects`, the time of a reading, it replaces that one. */
export function Odometer(props: { run: Run; title: string; corrects?: number; onDone?: () => void }) {
  const [text, setText] = useState("");
  const [doubt, setDoubt] = useState<string | null>(null);
  const id = `reading-${props.corrects ?? "new"}`;
  function onSubmit(event: Event) {
    event.preventDefault();
    const km = Number(text) * kmPerUnit();
    const found = contradiction(props.run, km, props.corrects ?? trueTime());
    setDoubt(found);
    if (found) return;
    reportOdometer(km, props.corrects);
    props.onDone?.();
  }
  return (
    <form class={props.corrects ? "field" : "card field"} onSubmit={onSubmit}>
      <label for={id}>{`${props.title}, in ${settings.value.distance_unit}`}</label>
      <input
        id={id}
        type="number"
        inputMode="decimal"
        step="any"
        min={0}
        max={5e6}
        required
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit">Save</button>
      {doubt && (
        <p class="note bad" role="alert">
          {doubt}
        </p>
      )}
    </form>
  );
}

/** Said at once, while the driver can still look at the dial, and without a signal too. */
function contradiction({ readings, clock }: Run, km: number, time: number) {
  for (const [then, other] of readings) {
    const [further, hours] = [(km - other) * Math.sign(time - then), Math.abs(time - then) / (60 * MINUTE)];
    if (further < 0 || further > TOP_SPEED_KMH * hours + LEEWAY_KM) {
      const gap = `${distance(Math.abs(km - other), 1)} ${km < other ? "less" : "more"}`;
      return `That is ${gap} than at ${clock.time(then)}, when you gave ${distance(other, 1)}. Check it, or correct that reading below.`;
    }
  }
  return null;
}

export function Readings({ run }: { run: Run }) {
  const [correcting, setCorrecting] = useState<number | null>(null);
  if (!run.readings.size) return null;
  return (
    <section class="card" aria-label="Readings">
      {[...run.readings].map(([time, km]) =>
        time === correcting ? (
          <Odometer
            key={time}
            run={run}
            title={`Correct the odometer at ${run.clock.time(time)}`}
            corrects={time}
            onDone={() => setCorrecting(null)}
          />
        ) : (
          <div key={time} class="row">
            <p>{`Odometer at ${run.clock.time(time)}: ${distance(km, 1)}`}</p>
            <button type="button" onClick={() => setCorrecting(time)}>
              Correct
            </button>
          </div>
        ),
      )}
    </section>
  );
}

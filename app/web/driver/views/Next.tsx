// What is next, large: a stop, a break, or the end of the run.

import { signal } from "@preact/signals";
import { duration, placeName } from "../../shared/format";
import { type Break, type Item, isStop, keyOf, lastOf, type Run } from "../run";
import { now } from "../stored";
import { endBreak, startBreak, undo } from "../taps";
import { Card, Navigate, StopCard } from "./StopCard";
import { TapButton } from "./TapButton";
import { nameOf, reportLabel } from "./words";

/** The stop that the driver has picked out of turn. */
const chosen = signal<string | null>(null);

export function choose(item: Item | null) {
  chosen.value = item && keyOf(item);
}

export const shownItem = (run: Run) =>
  [...run.ahead, ...run.passed].find((item) => keyOf(item) === chosen.value) ??
  run.restingAt(now.value) ??
  run.next;

export function Next({ run }: { run: Run }) {
  const item = shownItem(run);
  if (!item) return <EndCard run={run} />;
  if (!isStop(item))
    return item.done ? <RestingCard run={run} pause={item} /> : <BreakCard run={run} pause={item} />;
  return (
    <>
      {run.sent.out_of_service && (
        <p class="note bad">This vehicle is out of service. Pick up nobody else.</p>
      )}
      <StopCard key={keyOf(item)} run={run} stop={item} onSettled={() => choose(null)} />
    </>
  );
}

export function LastReport({ run }: { run: Run }) {
  const [last, item] = [lastOf(run.reports), shownItem(run)];
  const outOfTurn = item && keyOf(item) === chosen.value && item !== (run.restingAt(now.value) ?? run.next);
  return (
    <>
      {last && (
        <div class="row">
          <p>{`${reportLabel(last, run)}, ${run.clock.time(last.time)}`}</p>
          <TapButton onTap={() => undo(last)}>Undo</TapButton>
        </div>
      )}
      {run.aboard.length > 0 && (
        <p>
          <b>On board:</b> {run.aboard.map((stop) => nameOf(stop, run)).join(", ")}
        </p>
      )}
      {outOfTurn && <TapButton onTap={() => choose(null)}>Back to what is next</TapButton>}
      {item && isStop(item) && run.mayRest && !run.restingAt(now.value) && (
        <TapButton onTap={() => takeBreak(run)}>Take a break</TapButton>
      )}
    </>
  );
}

function takeBreak(run: Run) {
  choose(null);
  startBreak(run.breakMin);
}

function BreakCard({ run, pause }: { run: Run; pause: Break }) {
  const stop = run.ahead.find(isStop);
  return (
    <Card kind="break" title="Break" time={run.clock.time(pause.time)}>
      <h2>{`${duration(run.breakMin)}, until ${run.clock.time(pause.until)}`}</h2>
      <TapButton tone="primary" onTap={() => takeBreak(run)}>
        Start break
      </TapButton>
      {stop && <TapButton onTap={() => choose(stop)}>Not now</TapButton>}
    </Card>
  );
}

function RestingCard({ run, pause }: { run: Run; pause: Break }) {
  const [began, until] = [lastOf(run.reports)?.time ?? pause.time, run.clock.time(pause.until)];
  const over = now.value > pause.until;
  return (
    <Card kind="break" title={over ? "Break was due to end" : "On a break until"} time={until}>
      {over ? (
        <p class="note warn">End it when you drive on, so that your next riders get the right times.</p>
      ) : (
        <p class="muted">A break that is cut short may be planned again.</p>
      )}
      <TapButton tone="primary" onTap={() => endBreak(pause, began)}>
        End break
      </TapButton>
      {over && (
        <TapButton onTap={() => endBreak(pause, began, pause.until)}>{`It ended at ${until}`}</TapButton>
      )}
    </Card>
  );
}

function EndCard({ run: { sent, clock } }: { run: Run }) {
  if (sent.out_of_service)
    return (
      <Card kind="stopped">
        <h2>This vehicle is out of service</h2>
        <p>
          Your stops have been taken off it. Stay with any riders, and ask the dispatcher what to do next.
        </p>
      </Card>
    );
  if (!sent.end_time)
    return (
      <Card kind="home">
        <h2>No stops yet</h2>
        <p>They appear here once they are planned.</p>
      </Card>
    );
  return (
    <Card kind="home" title="Back at the depot" time={clock.time(sent.end_time)}>
      <h2>No more stops</h2>
      <p class="place">{placeName(sent.home)}</p>
      <Navigate place={sent.home} />
    </Card>
  );
}

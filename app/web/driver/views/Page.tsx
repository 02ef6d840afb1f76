// The whole page: a bar and the news that stay in view, then what is next, then the rest.

import { useLayoutEffect } from "preact/hooks";
import { crewText } from "../../shared/format";
import { maySleep } from "../awake";
import { locate, positionRefused } from "../position";
import { keyOf, type Run, runOf } from "../run";
import { isWaiting, store, stored } from "../stored";
import { connection, noteSeen, sync } from "../sync";
import { stopSharing } from "../taps";
import { LinkForm, WithoutRun } from "./Link";
import { News } from "./News";
import { LastReport, Next, shownItem } from "./Next";
import { Odometer, odometerDue, Readings } from "./Odometer";
import { Stops } from "./Stops";
import { settle } from "./TapButton";

export function Page() {
  const run = runOf(stored.value);
  const title = run?.sent.vehicle ?? "Your run";
  useLayoutEffect(() => {
    document.title = `${title} · microtransit`;
  }, [title]);
  return (
    <>
      <header>
        <div class="bar">
          <h1>
            {title}
            {run && <small>{run.clock.date}</small>}
            {run?.sent.crew && <small>{crewText(run.sent.crew)}</small>}
          </h1>
          <p role="status">
            <Signal />
          </p>
        </div>
        <News run={run} />
      </header>
      <main>{run ? <WithRun run={run} /> : <WithoutRun />}</main>
    </>
  );
}

function Signal() {
  const { link, newToken, run, taps } = stored.value;
  const waiting = taps.filter(isWaiting).length;
  if (!link && !newToken) return null;
  if (connection.value === "none" || connection.value === "failing") {
    const trouble = connection.value === "none" ? "No signal" : "Service is down";
    return <span class="badge warn">{waiting ? `${trouble} · ${waiting} to send` : trouble}</span>;
  }
  if (taps.length) return <>Sending…</>;
  return <>{run && !newToken && connection.value === "good" ? "Up to date" : "Connecting…"}</>;
}

function WithRun({ run }: { run: Run }) {
  const { changes, refusals, readAt, newToken } = stored.value;
  const [item, due] = [shownItem(run), odometerDue(run)];
  const shown = item && keyOf(item);
  useLayoutEffect(settle, [shown, changes.length, refusals.length, due?.title]);
  useLayoutEffect(() => scrollTo(0, 0), [shown]);
  useLayoutEffect(noteSeen);
  const meter = due && <Odometer key={due.title} run={run} title={due.title} />;
  const cutOff = connection.value === "none" && readAt > 0;
  return (
    <>
      {newToken && <p class="note warn">Your new link opens as soon as there is a signal.</p>}
      {due?.first && meter}
      <Next run={run} />
      {!due?.first && meter}
      <LastReport run={run} />
      {cutOff && <p class="muted">This is your run as of {run.clock.time(readAt)}. Your taps are kept.</p>}
      <Stops run={run} />
      <Readings run={run} />
      <Sharing />
      {maySleep.value && (
        <p class="muted">
          This browser cannot keep the screen on. Switch off auto-lock in the phone's settings.
        </p>
      )}
      <details class="card">
        <summary>Open another link</summary>
        <LinkForm />
      </details>
    </>
  );
}

function Sharing() {
  function choose(sharing: boolean) {
    if (!sharing) return stopSharing();
    store({ sharing });
    locate(sync);
  }
  const note = !isSecureContext
    ? "A phone gives its position only to an https:// address."
    : positionRefused.value
      ? "The phone has refused. Allow this site your location in the browser's settings."
      : "Only while this page is open. The latest position alone is kept, and is erased when you switch this off.";
  return (
    <section class="card">
      <label class="choice">
        <input
          type="checkbox"
          checked={stored.value.sharing}
          disabled={!isSecureContext}
          onChange={(event) => choose(event.currentTarget.checked)}
        />
        Show the dispatcher where I am
      </label>
      <small>{note}</small>
    </section>
  );
}

// What the driver must not miss: taps that were refused, and changes to the run.

import type { ComponentChildren } from "preact";
import type { Run } from "../run";
import { store, stored } from "../stored";
import { sendRefusedAgain } from "../taps";
import { TapButton } from "./TapButton";
import { actionLabel, changeLine, timeOf } from "./words";

const MOST_TIMES_LISTED = 3;

export function News({ run }: { run: Run | null }) {
  const { refusals, tokenRefused } = stored.value;
  const refused = refusals.map(
    ({ tap, cause }) => `${actionLabel(tap.action, run)}, ${timeOf(tap.at, run)} (${cause})`,
  );
  return (
    <div class="news" aria-live="assertive">
      <Notice tone="bad" title="Not recorded" lines={refused}>
        <TapButton onTap={sendRefusedAgain}>Try again</TapButton>
        <TapButton onTap={() => store({ refusals: [] })}>Phoned in</TapButton>
      </Notice>
      <Notice tone="warn" title="Your run has changed" lines={run ? changeLines(run) : []}>
        <TapButton onTap={() => store({ changes: [] })}>Got it</TapButton>
      </Notice>
      <Notice
        tone="bad"
        title="That link does not work"
        lines={run && tokenRefused ? ["This is still your earlier run."] : []}
      >
        <TapButton onTap={() => store({ tokenRefused: false })}>Got it</TapButton>
      </Notice>
    </div>
  );
}

/** New times come last, and many as one line, so that they bury nothing else. */
function changeLines(run: Run) {
  const { changes } = stored.value;
  const lines = (times: boolean) =>
    changes.flatMap((change) => ((change.type === "time") === times && changeLine(change, run)) || []);
  const [others, times] = [lines(false), lines(true)];
  return [
    ...others,
    ...(times.length > MOST_TIMES_LISTED ? [`${times.length} stops have new times.`] : times),
  ];
}

export function Notice(props: {
  tone: "bad" | "warn";
  title: string;
  lines: string[];
  children?: ComponentChildren;
}) {
  if (!props.lines.length) return null;
  return (
    <section class={`note ${props.tone}`} aria-label={props.title}>
      <h2>{props.title}</h2>
      <ul>
        {props.lines.map((line) => (
          <li key={line}>{line}</li>
        ))}
      </ul>
      {props.children && <div class="buttons">{props.children}</div>}
    </section>
  );
}

// What the driver must not miss: changes to the run, reports that were refused, and the state of the signal.

import { button, emptyState, h } from "../../dashboard/js/lib/dom.js";
import { clockTime, counted } from "../../dashboard/js/lib/format.js";
import { keep } from "./kept.js";
import { signal } from "./sync.js";

const unsent = ({ taps }) => taps.filter((tap) => !tap.sent);
/** Without a run there is no zone but the phone's. */
const timeOf = (moment, run) =>
  run?.clock.time(moment) ?? clockTime(new Date(moment).toTimeString().slice(0, 5));

export function signalText(state) {
  const waiting = unsent(state).length;
  if (state.ended) return null;
  if (signal.lost) return h("span.badge.warn", waiting ? `No signal · ${waiting} to send` : "No signal");
  return state.run && h("span", waiting ? "Sending…" : "Up to date");
}

export function news({ changes, refusals }, run) {
  const refused = refusals.map(({ label, at, cause }) => `${label}, ${timeOf(at, run)}. ${cause}`);
  return [
    run?.sent.out_of_service && h("p.advice.bad", "This vehicle is out of service."),
    notice("bad", "Not recorded", refused, () => keep({ refusals: [] })),
    notice("warn", "Your run has changed", changes, () => keep({ changes: [] })),
  ];
}

const notice = (tone, title, lines, dismiss) =>
  lines.length > 0 &&
  h(
    `section.advice.${tone}`,
    { "aria-label": title },
    h("h2", title),
    h(
      "ul",
      lines.map((line) => h("li", line)),
    ),
    dismiss && button("Got it", dismiss),
  );

export function withoutRun(state) {
  if (!state.token)
    return emptyState("Open your link", "Scan the code on your manifest, or ask the dispatcher for it.");
  if (!state.ended)
    return signal.lost
      ? emptyState("No signal", "Your run appears as soon as there is one.")
      : h("p.empty", "Loading…");
  const lines = unsent(state).map(({ label, at }) => `${label}, ${timeOf(at)}`);
  return [
    emptyState(
      "This link no longer works",
      "It has expired or was revoked. Ask the dispatcher for a new one.",
    ),
    notice("bad", "Not sent: open a new link, or phone these in", lines),
  ];
}

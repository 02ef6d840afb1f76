// Says in plain words what a change does to riders: before it is made, and after.

import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { counted, duration } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { limitKey, worded, worstOfEach } from "../round/alerts.js";
import { whoMoved } from "../round/changes.js";

/** A smaller shift is not worth a word. */
const NOTABLE_MIN = 3;

/** `reply` answers a change to `day`. The caller speaks for the request `own`, if any. */
export function consequences(day, { notices, moves, breaches }, own) {
  const old = new Set(day.plan?.breaches.map(limitKey));
  const broken = worstOfEach(breaches.filter((breach) => !old.has(limitKey(breach))));
  const others = moves.filter((move) => move.request !== own);
  const shifts = others.map((move) => Math.abs(move.pickup_shift_min)).filter((by) => by >= NOTABLE_MIN);
  const shifted = `The pickup moves for ${counted(shifts.length, "rider")}, by up to ${duration(Math.max(0, ...shifts))}.`;
  return [
    ...notices.map((detail) => worded(day, { request: own, detail })),
    ...broken.map((breach) => worded(day, breach)),
    ...whoMoved(day, others),
    ...(shifts.length ? [shifted] : []),
  ];
}

export function announce(day, message, reply, { own, undo } = {}) {
  // Who rides where is about to change again, and the line under the figures follows that.
  const replans =
    day.round.replanning.when_stale && reply.stale && reply.moves.some((move) => move.request !== own);
  const notes = consequences(day, replans ? { ...reply, moves: [] } : reply, own);
  toast(message, {
    notes: replans ? [...notes, "The day is planned again in a moment."] : notes,
    action: undo && ["Undo", undo],
  });
}

/** What a PATCH would answer. Nothing is stored. */
export const tryPatch = (address, json) => api.patch(address, { json, query: { dry_run: true } });

export const noteOf = (tone, title, lines) =>
  h(
    `div.advice.${tone}`,
    h("b", title),
    lines.length > 0 &&
      h(
        "ul",
        lines.map((line) => h("li", line)),
      ),
  );

/** A form's review: nothing where there are no consequences. */
export const warningOf = (lines, action) =>
  lines.length > 0 && { note: noteOf("warn", "If you go on:", lines), action };

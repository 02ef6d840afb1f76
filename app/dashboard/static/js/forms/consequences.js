// Says in plain words what a change does to riders: before it is made, and after.

import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { counted, duration, riderName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { limitKey, worded, worstOfEach } from "../round/alerts.js";
import { whoMoved } from "../round/changes.js";

/** A smaller shift is not worth a word. */
const NOTABLE_MIN = 3;
const MOST_NAMED = 3;

/** `reply` answers a change to `day`. The caller speaks for the request `own`, if any. */
export function consequences(day, reply, own) {
  const broken = newBreaches(day, reply).map((breach) => worded(day, breach));
  const others = reply.moves.filter((move) => move.request !== own);
  const moved = whoMoved(day, others).map(
    ({ trip, from, to }) => `${riderName(trip.request)}: from ${from} to ${to}.`,
  );
  const shifts = others.map((move) => Math.abs(move.pickup_shift_min)).filter((by) => by >= NOTABLE_MIN);
  const shifted = `The pickup moves for ${counted(shifts.length, "rider")}, by up to ${duration(Math.max(0, ...shifts))}.`;
  return [
    ...reply.notices.map((detail) => worded(day, { request: own, detail })),
    ...firstFew(broken, (rest) => `And ${rest} more promises or limits are broken.`),
    ...firstFew(moved, (rest) => `And ${rest} more riders leave their vehicle.`),
    ...(shifts.length ? [shifted] : []),
  ];
}

const firstFew = (lines, more) =>
  lines.length > MOST_NAMED + 1 ? [...lines.slice(0, MOST_NAMED), more(lines.length - MOST_NAMED)] : lines;

export function newBreaches(day, { breaches }) {
  const old = new Set(day.plan?.breaches.map(limitKey));
  return worstOfEach(breaches.filter((breach) => !old.has(limitKey(breach))));
}

export function announce(day, message, reply, { own, undo } = {}) {
  const isOwn = ({ request }) => request === own;
  // What it does to the others is about to change again, and the overview follows that.
  const replans = day.round.replanning.when_stale && reply.stale && !reply.moves.every(isOwn);
  const lasting = replans ? { ...reply, moves: [], breaches: reply.breaches.filter(isOwn) } : reply;
  const notes = consequences(day, lasting, own);
  toast(message, {
    notes: replans ? [...notes, "This affects other riders, so the day is planned again."] : notes,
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

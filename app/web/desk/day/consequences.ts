// Says in plain words what a change does to riders: before it is made, and after.

import type { Output } from "../../shared/api";
import { counted, duration } from "../../shared/format";
import { isBroken, limitKey, limitLine, minutesOver, spoken } from "../messages/limits";
import { messageText } from "../messages/notices";
import { toast } from "../ui/toast";
import type { Day, Request } from "./day";
import { worstOfEach } from "./troubles";
import { undoOf } from "./undo";

type Move = Pick<Output<"Move">, "request" | "from_vehicle" | "to_vehicle">;
/** An edit of a booking also gives the booking as it is now. */
type Effects = Pick<Output<"Changed">, "messages" | "moves" | "breaches"> & {
  change?: number | null;
  request?: Request;
};
type Reply = Output<"Changed"> & Effects;

/** A smaller shift is not worth a word. */
const NOTABLE_SHIFT_MIN = 3;
const MOST_NAMED = 3;

/** `reply` answers a change to `day`. The caller speaks for the request `own`, if any. */
export function consequences(day: Day, reply: Effects, own?: string) {
  const said = reply.messages.map((message) => messageText(day, message));
  // Whatever is new in the plan is then a colleague's doing.
  if (reply.change === null) return said;
  const after = withRequest(day, reply.request);
  // A message names those who have lost their vehicle, and once is enough.
  const named = new Set(
    reply.messages.flatMap(({ code, values }) => (code === "no_vehicle" ? [values.requests].flat() : [])),
  );
  const broken = newBreaches(after, reply)
    .filter(({ request, rule }) => rule === "return" || !named.has(request ?? ""))
    .map((breach) => spoken(after, breach.request, limitLine(after, breach)));
  const others = reply.moves.filter((move) => move.request !== own);
  const moved = whoMoved(day, others)
    .filter(({ trip }) => !named.has(trip.id))
    .map(({ trip, from, to }) => `${trip.name}: from ${from} to ${to}.`);
  const shifts = others
    .filter((move) => move.request !== reply.request?.id)
    .map((move) => Math.abs(move.pickup_shift_min ?? 0))
    .filter((by) => by >= NOTABLE_SHIFT_MIN);
  const shifted = `The pickup moves for ${counted(shifts.length, "rider")}, by up to ${duration(Math.max(0, ...shifts))}.`;
  return [
    ...said,
    ...firstFew(broken, (rest) => `And ${rest} more promises or limits are broken.`),
    ...firstFew(moved, (rest) => `And ${rest} more riders leave their vehicle.`),
    ...(shifts.length ? [shifted] : []),
  ];
}

function withRequest(day: Day, request?: Request): Day {
  const trip = request && day.trips.get(request.id);
  return trip ? { ...day, trips: new Map(day.trips).set(trip.id, { ...trip, request }) } : day;
}

const firstFew = (lines: string[], more: (rest: number) => string) =>
  lines.length > MOST_NAMED + 1 ? [...lines.slice(0, MOST_NAMED), more(lines.length - MOST_NAMED)] : lines;

export function newBreaches(day: Day, { breaches }: Effects) {
  const old = new Set(day.plan?.breaches.filter(isBroken).map(limitKey));
  const added = breaches.filter((breach) => isBroken(breach) && !old.has(limitKey(breach)));
  return worstOfEach(added.sort((a, b) => minutesOver(day, b) - minutesOver(day, a) || 0));
}

/** Each rider who has left a vehicle and is still booked, the next pickup first. */
export const whoMoved = ({ trips }: Day, moves: Move[]) =>
  moves
    .flatMap(({ request, from_vehicle: from, to_vehicle: to }) => {
      const trip = trips.get(request);
      return trip && trip.state !== "no_show" && from && from !== to
        ? { trip, from, to: to ?? "no vehicle" }
        : [];
    })
    .sort((a, b) => (a.trip.time ?? 0) - (b.trip.time ?? 0));

/** Whether a solve follows the change by itself. */
export const replans = (day: Day, reply: Reply) => day.round.replanning.when_stale && reply.stale;

/** Says what was done, and offers to undo it. `changes` are for an action that made several. */
export function announce(
  day: Day,
  message: string,
  reply: Reply,
  { own, changes = [reply.change] }: { own?: string; changes?: (number | null)[] } = {},
) {
  const notes = (undone: Reply) => consequences(day, undone, own);
  const undo = undoOf({ ...day.path, changes, what: message, notes });
  const isOwn = ({ request }: { request?: string | null }) => request === own;
  if (!replans(day, reply) || reply.moves.every(isOwn))
    return toast(message, { notes: consequences(day, reply, own), undo });
  // What it does to the others is about to change again, and the overview follows that.
  const lasting = consequences(day, { ...reply, moves: [], breaches: reply.breaches.filter(isOwn) }, own);
  toast(message, { notes: [...lasting, "This affects other riders, so the day is planned again."], undo });
}

// What needs a dispatcher's attention, the worst first.

import { MINUTE } from "../../shared/clock";
import { joined, stopName } from "../../shared/format";
import { isBroken, type Limit, type Line, limitKey, limitLine, minutesOver } from "../messages/limits";
import { noticeText } from "../messages/notices";
import { unservedText } from "../messages/reasons";
import type { Tone } from "../ui/parts";
import { type Day, isPromised } from "./day";

/** From the worst. A limit that is `past` was broken at a stop that is over, so nothing can mend it. */
export const TONES = {
  stranded: "bad",
  broken: "bad",
  unserved: "bad",
  overdue: "warn",
  notice: "warn",
  tight: "plain",
  past: "plain",
} satisfies Record<string, Tone>;
const KINDS = Object.keys(TONES);
/** A limit that is only tight matters once its stop is this near. */
const SOON_MIN = 60;

export interface Trouble {
  kind: keyof typeof TONES;
  request?: string | null;
  vehicle?: string | null;
  line: Line;
  /** Among those of its kind, the lowest comes first. */
  order: number;
}

export function findTroubles(day: Day) {
  const found = [...limitTroubles(day), ...riderTroubles(day), ...overdueStops(day)];
  found.sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || a.order - b.order);
  // A notice is other news than a rider's lateness, so neither hides the other.
  return [...worstOfEach(found), ...notices(day)].sort(
    (a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind),
  );
}

/** A late pickup breaks its window, its promise and the drop-off's window. The first of them stands for all. */
export const worstOfEach = <T extends Pick<Trouble, "request" | "vehicle">>(items: T[]) =>
  [...Map.groupBy(items, ({ request, vehicle }) => request ?? `vehicle ${vehicle}`).values()].flatMap(
    (group) => group.slice(0, 1),
  );

function limitTroubles(day: Day): Trouble[] {
  const { plan, limitsAhead, trips, present } = day;
  const trouble = (limit: Limit, kind: Trouble["kind"]) => ({
    kind,
    request: limit.request,
    vehicle: limit.vehicle,
    line: limitLine(day, limit),
    order: Math.max(-minutesOver(day, limit), -Number.MAX_VALUE),
  });
  const isSoon = ({ request }: Limit) => {
    const pickup = trips.get(request ?? "")?.pickup;
    return pickup && present && pickup.time < present + SOON_MIN * MINUTE;
  };
  const breaches = (plan?.breaches ?? []).filter((breach) => breach.vehicle && isBroken(breach));
  const admitted = new Set(breaches.map(limitKey));
  return [
    ...(limitsAhead ?? []).flatMap((limit) => {
      if (admitted.has(limitKey(limit)) && isBroken(limit)) return trouble(limit, "broken");
      return isSoon(limit) ? trouble(limit, "tight") : [];
    }),
    ...breaches.map((breach) => trouble(breach, limitsAhead ? "past" : "broken")),
  ];
}

const riderTroubles = (day: Day) =>
  [...day.unserved, ...day.pending.filter((trip) => isPromised(trip.request))].map((trip): Trouble => {
    const stranded = isPromised(trip.request) && "Was promised a ride, and has no vehicle.";
    return {
      kind: stranded ? "stranded" : "unserved",
      request: trip.id,
      line: [joined([stranded, unservedText(day, trip)], " ")],
      order: trip.time ?? 0,
    };
  });

const overdueStops = ({ routes, clock }: Day) =>
  routes.flatMap(({ name, stops }) =>
    stops
      .filter((stop) => stop.overdue)
      .map(
        ({ kind, trip, time }): Trouble => ({
          kind: "overdue",
          vehicle: name,
          request: trip.id,
          line: [
            `No report of the ${stopName(kind).toLowerCase()} of `,
            ` that was due at ${clock.time(time)}.`,
          ],
          order: time,
        }),
      ),
  );

const notices = (day: Day) =>
  (day.plan?.notices ?? [])
    .filter(({ requests }) => requests.every((id) => day.trips.has(id)))
    .map((notice): Trouble => {
      const request = notice.requests.at(-1);
      const isOver = ["done", "no_show"].includes(day.trips.get(request ?? "")?.state ?? "");
      return { kind: isOver ? "past" : "notice", request, line: [noticeText(day, notice)], order: 0 };
    });

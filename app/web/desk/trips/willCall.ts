import { iso, MINUTE, millis } from "../../shared/clock";
import { clamp } from "../core/numbers";
import { api } from "../core/session";
import { consequences } from "../day/consequences";
import { type Day, pathOf, type Trip } from "../day/day";
import { toast } from "../ui/toast";
import { patchTrip } from "./patch";

/** A rider who phones is due within this long, and is fetched later rather than not at all. */
const WILL_CALL_MIN = 30;

/** Finds a vehicle for a rider who has called to say that they are ready, and promises its time. */
export async function planWillCall(day: Day, trip: Trip) {
  const { clock } = day;
  const now = clock.isRunning ? Math.max(day.present ?? 0, Date.now()) : (day.present ?? clock.start);
  const until = Math.min(now + WILL_CALL_MIN * MINUTE, clock.end);
  const ready = { earliest: clock.wallTime(now), latest: clock.wallTime(until), window: "soft" };
  const reply = await patchTrip(day, trip, { will_call: false, pickup: ready });
  const path = pathOf(day, trip);
  const { vehicle, pickup_time: time } = await api.get("/v1/rounds/{round_id}/requests/{request_id}/pickup", {
    path,
  });

  const notes = consequences(day, reply, trip.id);
  const { earliest = null, latest = null, window } = trip.request.pickup;
  const asBefore = {
    will_call: true,
    pickup: { earliest, latest, window },
    promised_from: null,
    promised_until: null,
  };
  const undo = () => patchTrip(day, trip, asBefore);
  if (!vehicle || !time)
    return toast(`${trip.name} is waiting, and gets a vehicle with the next solve.`, { notes, undo });

  // The rider is about to be told a time, so later plans must keep it.
  const { promise_before_min: before, promise_after_min: after } = day.round.policy;
  const due = millis(time);
  const [from, by] = [clamp(now, due - before * MINUTE, due), due + after * MINUTE];
  await patchTrip(day, trip, { promised_from: iso(from), promised_until: iso(by) });
  toast(`${vehicle} picks up ${trip.name} at ${clock.time(due)}.`, {
    notes: [`Promised: ${clock.span(from, by)}.`, ...notes],
    undo,
  });
}

import { joined } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { localTime, tripChanges } from "../trips/stored";
import { Note } from "../ui/parts";

/** A rider can cancel without speaking to anybody, and the provider would still come. */
export function CallOffs({ date, version }: { date: string; version?: number }) {
  const [found] = useLive(
    (signal) => api.get("/v1/referrals", { query: { from: date }, signal }),
    [date, version, tripChanges.value],
  );
  const lines = (found?.items ?? []).flatMap(({ state, provider, rider_name, ...trip }) => {
    const time = trip.pickup_from ?? trip.appointment;
    const isOver = time && Date.parse(trip.pickup_until ?? time) < Date.now();
    return state === "cancelled" && !isOver
      ? `${provider}: ${joined([rider_name, time && localTime(time)])}`
      : [];
  });
  return (
    lines.length > 0 && (
      <Note tone="warn" title="Cancelled taxis. Has the provider been told?" lines={lines} />
    )
  );
}

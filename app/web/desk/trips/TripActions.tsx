// What can be done about a stored trip.

import { capitalized, hasPosition } from "../../shared/format";
import { bookRide } from "../booking/bookRide";
import { sameAgain } from "../booking/call";
import { readCaller } from "../booking/callers";
import { offerLines } from "../booking/offers";
import { api } from "../core/session";
import { today } from "../days/agency";
import { refusalText } from "../messages/reasons";
import { RecordResult, Refer, TakeBack } from "../taxis/Refer";
import { topDialog } from "../ui/dialogs";
import { Button } from "../ui/parts";
import { reporting, toast } from "../ui/toast";
import { CancelTrip } from "./CancelTrip";
import { openForm, readTrip } from "./openForm";
import { announceTrip } from "./outcome";
import { Rebook } from "./Rebook";
import { isLost, isWaiting, riderOf, type StoredTrip } from "./stored";

/** A will-call's rider is promised the earliest pickup that a vehicle can make. */
export async function callReady(trip_id: string, now?: string | null) {
  const outcome = await api.post("/v1/trips/{trip_id}/ready", { path: { trip_id }, body: { now } });
  const name = capitalized(riderOf(outcome));
  if (outcome.accepted) announceTrip(`${name} is ready.`, outcome, offerLines([outcome], outcome));
  else
    toast(`${name} gets no ride yet, and is still a will-call.`, {
      failed: true,
      notes: [refusalText(outcome)],
    });
}

async function bookAgain({ id, rider_id }: StoredTrip) {
  const [{ trip }, caller] = await Promise.all([readTrip(id), readCaller(rider_id ?? "")]);
  if (!topDialog()) bookRide(sameAgain(trip, caller));
}

/** A row of a list has no room for those `withTaxis`. */
export function TripActions({ trip, withTaxis }: { trip: StoredTrip; withTaxis?: boolean }) {
  const action = (label: string, run: () => Promise<void>, kind?: string) => (
    <Button key={label} class={kind} onClick={reporting(run)}>
      {label}
    </Button>
  );
  const isAhead = trip.date >= today();
  const isComing = isWaiting(trip) && isAhead;
  const hasPlaces = hasPosition(trip.dropoff) || typeof trip.dropoff.index === "number";
  const isReferred = trip.state === "referred";
  const needsRide =
    isWaiting(trip) || trip.state === "denied" || (isReferred && trip.referral_result !== "done");
  const mayRefer = withTaxis && needsRide && hasPlaces && trip.round_id;
  return (
    <div class="actions">
      {trip.state === "will_call" &&
        trip.date === today() &&
        action("Ready now", () => callReady(trip.id), "primary")}
      {isComing && action("Change", () => openForm(Rebook, trip.id))}
      {mayRefer && action(isReferred ? "Another taxi" : "Send by taxi", () => openForm(Refer, trip.id))}
      {isReferred && withTaxis && action("Record result", () => openForm(RecordResult, trip.id))}
      {isReferred && mayRefer && isAhead && action("Take back", () => openForm(TakeBack, trip.id))}
      {(isComing || (isReferred && !trip.referral_result)) &&
        action("Cancel", () => openForm(CancelTrip, trip.id), "danger")}
      {isLost(trip) && isAhead && hasPlaces && action("Reinstate", () => openForm(Rebook, trip.id))}
      {trip.rider_name && hasPosition(trip.dropoff) && action("Book again", () => bookAgain(trip))}
    </div>
  );
}

import { useSignal } from "@preact/signals";
import { announce } from "../day/consequences";
import type { Day, Trip } from "../day/day";
import { changed, useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { patchTrip, reviewPatch } from "../trips/patch";
import { type Booking, BookingFields } from "./BookingFields";

/** Half of one person's window or address and half of another's would be nobody's. */
const TOGETHER = [
  ["earliest", "latest"],
  ["label", "lat", "lon", "index"],
] as const;

function changedOfStop(before: Booking["pickup"], after: Booking["pickup"]) {
  const own = changed(before, after);
  const whole = TOGETHER.filter((names) => names.some((name) => name in own)).flat();
  return { ...own, ...Object.fromEntries(whole.map((name) => [name, after[name] ?? null])) };
}

export function EditBooking({ day, trip }: { day: Day; trip: Trip }) {
  const { load, wheelchairs, needs, ...before } = trip.request;
  const draft = useDraft<Booking>(before);
  const override = useSignal(false);
  const query = { override: override.value };
  const changes = {
    ...changed<Booking>(before, draft.value),
    pickup: changedOfStop(before.pickup, draft.value.pickup),
    dropoff: changedOfStop(before.dropoff, draft.value.dropoff),
  };
  return (
    <FormDialog
      title={`Edit the booking of ${trip.name}`}
      action="Save"
      draft={draft}
      seen={day}
      override={override}
      review={(headers) => reviewPatch(day, trip, changes, headers, query)}
      act={async (headers) =>
        announce(
          day,
          `Saved the booking of ${trip.name}.`,
          await patchTrip(day, trip, changes, headers, query),
        )
      }
    >
      <BookingFields day={day} draft={draft} known={{ load, wheelchairs, needs }} />
      {(load.max || load.histogram) && (
        <p class="muted">A new number of seats replaces this party's range of sizes.</p>
      )}
    </FormDialog>
  );
}

import { announce } from "../day/consequences";
import type { Day, Trip } from "../day/day";
import { changed, useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { patchTrip, reviewPatch } from "../trips/patch";
import { type Booking, BookingFields } from "./BookingFields";

export function EditBooking({ day, trip }: { day: Day; trip: Trip }) {
  const { load, wheelchairs, needs, ...before } = trip.request;
  const draft = useDraft<Booking>(before);
  const changes = {
    ...changed<Booking>(before, draft.value),
    pickup: changed(before.pickup, draft.value.pickup),
    dropoff: changed(before.dropoff, draft.value.dropoff),
  };
  return (
    <FormDialog
      title={`Edit the booking of ${trip.name}`}
      action="Save"
      draft={draft}
      review={() => reviewPatch(day, trip, changes)}
      act={async () =>
        announce(day, `Saved the booking of ${trip.name}.`, await patchTrip(day, trip, changes))
      }
    >
      <BookingFields day={day} draft={draft} known={{ load, wheelchairs, needs }} />
      {(load.max || load.histogram) && (
        <p class="muted">A new number of seats replaces this party's range of sizes.</p>
      )}
    </FormDialog>
  );
}

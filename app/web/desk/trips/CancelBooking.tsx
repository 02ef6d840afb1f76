import { useState } from "preact/hooks";
import { api } from "../core/session";
import { announce } from "../day/consequences";
import { type Day, pathOf, type Trip } from "../day/day";
import type { OnRound } from "../day/store";
import { FormDialog } from "../forms/FormDialog";
import { Check } from "../forms/fields";

export function CancelBooking({ store, trip }: OnRound & { trip: Trip }) {
  const [day] = useState(store.day);
  const [all, setAll] = useState(true);
  const later = legsAfter(day, trip);

  async function act() {
    const cancel = (leg: Trip) =>
      api.delete("/v1/rounds/{round_id}/requests/{request_id}", { path: pathOf(day, leg) });
    const others = all ? later : [];
    const reply = await cancel(trip);
    for (const leg of others) await cancel(leg);
    store.select({});
    const message = `Cancelled the booking of ${trip.name}${others.length ? ", and its return" : ""}.`;
    announce(day, message, others.length ? { ...reply, messages: [] } : reply, { own: trip.id });
  }

  return (
    <FormDialog
      title={`Cancel the booking of ${trip.name}?`}
      action="Cancel booking"
      danger
      dismiss="Keep it"
      act={act}
    >
      <p>It leaves the plan at once and is erased. This cannot be undone.</p>
      {later.length > 0 && (
        <Check
          label={later.length > 1 ? `Cancel the ${later.length} trips after it too` : "Cancel the return too"}
          checked={all}
          onCheck={setAll}
        />
      )}
    </FormDialog>
  );
}

function legsAfter(day: Day, trip: Trip): Trip[] {
  const next = [...day.trips.values()].find(({ request }) => request.return_of === trip.id);
  return next ? [next, ...legsAfter(day, next)] : [];
}

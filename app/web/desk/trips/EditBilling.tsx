// Corrects what a trip is billed as, whatever has become of it.

import { api } from "../core/session";
import { BillingFields, billingOf } from "../forms/BillingFields";
import { changed, useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { announceTrip } from "./outcome";
import type { OnTrip } from "./stored";

export function EditBilling({ trip, etag }: OnTrip) {
  const before = billingOf(trip);
  const draft = useDraft(before);

  async function act(headers: Guard) {
    const call = { path: { trip_id: trip.id }, body: changed(before, draft.value), headers };
    announceTrip("Saved the trip's billing.", await api.patch("/v1/trips/{trip_id}", call), []);
  }

  return (
    <FormDialog title="Fare, funder and purpose" action="Save" seen={{ etag }} {...{ draft, act }}>
      <BillingFields cell={draft} />
    </FormDialog>
  );
}

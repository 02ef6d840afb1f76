// A rider's record: adds, changes or erases it.

import type { Input } from "../../shared/api";
import { go, links } from "../core/address";
import { api } from "../core/session";
import type { Rider } from "../day/day";
import { type Billing, BillingFields, billingOf } from "../forms/BillingFields";
import type { Seen } from "../forms/clash";
import { changed, useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { Check, Choice, DateField, FieldRow, Labelled, TextField } from "../forms/fields";
import { type Party, PartyFields, statedParty } from "../forms/PartyFields";
import { reviewOf, toastReached } from "../orders/outcomes";
import { PlaceField } from "../places/PlaceField";
import { openDialog } from "../ui/dialogs";

type Fields = Party &
  Billing &
  Pick<
    Input<"Rider-Input">,
    "name" | "phone" | "home" | "notes" | "active" | "eligible_until" | "suspended_until"
  > &
  Pick<Input<"Rider-Input">, "email" | "language" | "notify_by">;

const RIDER = "/v1/riders/{rider_id}";

interface Props {
  /** Without it, one is added. */
  rider?: Rider;
  seen?: Seen;
  onSaved: (rider: Rider) => void;
}

/** The form starts from the record as it is now. */
export async function editRider(rider_id: string, onSaved: Props["onSaved"]) {
  const { value, ...seen } = await api.tagged(RIDER, { path: { rider_id } });
  openDialog(<EditRider rider={value} {...{ seen, onSaved }} />);
}

export function EditRider({ rider, seen, onSaved }: Props) {
  const before: Fields = {
    name: rider?.name ?? "",
    phone: rider?.phone,
    email: rider?.email,
    language: rider?.language ?? "en",
    notify_by: rider?.notify_by ?? "text",
    home: rider?.home,
    notes: rider?.notes,
    ...billingOf(rider),
    active: rider?.active ?? true,
    eligible_until: rider?.eligible_until,
    suspended_until: rider?.suspended_until,
  };
  const draft = useDraft(before);

  function save(headers: Guard, dry_run: boolean) {
    const body = { ...draft.value, ...statedParty(draft.value), notes: draft.value.notes?.trim() || null };
    return rider
      ? api.patch(RIDER, {
          path: { rider_id: rider.id },
          query: { dry_run },
          body: changed(before, body),
          headers,
        })
      : api.post("/v1/riders", { body, headers });
  }

  const review = async (headers: Guard) =>
    rider ? reviewOf(await save(headers, true), "Save, with these trips") : null;

  async function act(headers: Guard) {
    const saved = await save(headers, false);
    onSaved(saved);
    toastReached(saved);
  }

  return (
    <FormDialog
      title={rider ? `Edit ${rider.name}` : "New rider"}
      action="Save"
      {...{ draft, seen, review, act }}
    >
      <FieldRow>
        <TextField label="Name" cell={draft.at("name")} required />
        <TextField label="Phone" type="tel" cell={draft.at("phone")} />
      </FieldRow>
      <PlaceField label="Home" cell={draft.at("home")} optional />
      <PartyFields cell={draft} known={rider} />
      <FieldRow>
        <TextField label="Email" cell={draft.at("email")} />
        <Choice
          label="Tell them by"
          cell={draft.at("notify_by")}
          options={[
            ["text", "Text, or else email"],
            ["email", "Email"],
            ["none", "Neither"],
          ]}
        />
        <Choice
          label="Language"
          cell={draft.at("language")}
          options={[
            ["en", "English"],
            ["es", "Spanish"],
          ]}
        />
      </FieldRow>
      <BillingFields cell={draft} />
      <Labelled label="Notes for the driver">
        <textarea
          name="notes"
          rows={2}
          value={draft.value.notes ?? ""}
          onInput={(event) => draft.patch({ notes: event.currentTarget.value || null })}
        />
      </Labelled>
      <FieldRow>
        <DateField label="Eligible until" cell={draft.at("eligible_until")} />
        <DateField label="Suspended until" cell={draft.at("suspended_until")} />
      </FieldRow>
      {rider && (
        <Check
          label="Active: their standing orders book trips"
          checked={draft.value.active ?? true}
          onCheck={(active) => draft.patch({ active })}
        />
      )}
    </FormDialog>
  );
}

export function EraseRider({ rider }: { rider: Rider }) {
  async function act() {
    await api.delete(RIDER, { path: { rider_id: rider.id } });
    go(links.riders, { replace: true });
  }

  return (
    <FormDialog title={`Erase ${rider.name}?`} action="Erase rider" danger dismiss="Keep them" act={act}>
      <p>
        This cancels all their coming trips, a ride home today too, and erases their record, standing orders
        and addresses. Past trips stay in the report without their name. It cannot be undone.
      </p>
    </FormDialog>
  );
}

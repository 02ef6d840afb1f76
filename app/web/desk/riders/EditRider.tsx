// A rider's record: adds, changes or erases it.

import type { Input } from "../../shared/api";
import { go, links } from "../core/address";
import { api } from "../core/session";
import type { Rider } from "../day/day";
import { changed, useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { FieldRow, Labelled, TextField } from "../forms/fields";
import { type Party, PartyFields, statedParty } from "../forms/PartyFields";
import { PlaceField } from "../places/PlaceField";
import { toastSaved } from "../ui/toast";

type Fields = Party & Pick<Input<"Rider-Input">, "name" | "phone" | "home" | "notes">;

/** Without a `rider`, it adds one. */
export function EditRider({ rider, onSaved }: { rider?: Rider; onSaved: (rider: Rider) => void }) {
  const before: Fields = {
    name: rider?.name ?? "",
    phone: rider?.phone,
    home: rider?.home,
    notes: rider?.notes,
  };
  const draft = useDraft(before);

  async function act(headers: Once) {
    const body = { ...draft.value, ...statedParty(draft.value) };
    const saved = await (rider
      ? api.patch("/v1/riders/{rider_id}", { path: { rider_id: rider.id }, body: changed(before, body) })
      : api.post("/v1/riders", { body, headers }));
    onSaved(saved);
    toastSaved(saved);
  }

  return (
    <FormDialog title={rider ? `Edit ${rider.name}` : "New rider"} action="Save" act={act}>
      <FieldRow>
        <TextField label="Name" cell={draft.at("name")} required />
        <TextField label="Phone" type="tel" cell={draft.at("phone")} />
      </FieldRow>
      <PlaceField label="Home" cell={draft.at("home")} optional />
      <PartyFields cell={draft} known={rider} />
      <Labelled label="Notes for the driver">
        <textarea
          name="notes"
          rows={2}
          defaultValue={before.notes ?? ""}
          onInput={(event) => draft.patch({ notes: event.currentTarget.value.trim() || null })}
        />
      </Labelled>
    </FormDialog>
  );
}

export function EraseRider({ rider }: { rider: Rider }) {
  async function act() {
    await api.delete("/v1/riders/{rider_id}", { path: { rider_id: rider.id } });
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

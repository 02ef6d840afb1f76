// The dialogs that add, change and retire a van or a driver.

import type { Input } from "../../shared/api";
import { announceUpdate, namingDays, reviewOf } from "../calendar/update";
import { api } from "../core/session";
import { changed, useDraft } from "../forms/draft";
import { FormDialog, type Guard, type Once } from "../forms/FormDialog";
import { CountField, FieldRow, TextField } from "../forms/fields";
import { PlaceField } from "../places/PlaceField";
import { CabinFields } from "../setup/FleetFields";
import { USUAL_TYPE } from "../setup/setup";
import { openDialog } from "../ui/dialogs";
import { toast } from "../ui/toast";
import { type Driver, type Part, recordName, type Van } from "./fleet";

const [VEHICLE, DRIVER] = ["/v1/vehicles/{vehicle_id}", "/v1/drivers/{driver_id}"] as const;

interface Props<Record> {
  /** Without it, one is added. */
  stored?: { value: Record; etag: string };
  onSaved: () => void;
}

/** Read afresh, so that the dialog starts from what a colleague has just saved. */
export async function editRecord(part: Part, id: string, onSaved: () => void) {
  openDialog(
    part === "vehicle" ? (
      <EditVehicle stored={await api.tagged(VEHICLE, { path: { vehicle_id: id } })} onSaved={onSaved} />
    ) : (
      <EditDriver stored={await api.tagged(DRIVER, { path: { driver_id: id } })} onSaved={onSaved} />
    ),
  );
}

/** A new one starts with the cabin and depot of the van that it is `like`. */
export function EditVehicle({ stored, like, onSaved }: Props<Van> & { like?: Van }) {
  const { seats, wheelchairs, layouts, features, start, end } = like ?? USUAL_TYPE;
  const blank = { id: "", seats, wheelchairs, layouts, features, start, end };
  const draft = useDraft<Input<"Vehicle">>(stored?.value ?? blank);
  const change = (van: Van, headers: Guard, dry_run: boolean) =>
    api
      .patch(VEHICLE, {
        path: { vehicle_id: van.id },
        body: changed<Input<"Vehicle">>(van, draft.value),
        headers,
        query: { dry_run },
      })
      .catch(namingDays);
  const review = async (headers: Guard) =>
    stored ? reviewOf(await change(stored.value, headers, true)) : null;

  async function act(headers: Once) {
    if (stored) announceUpdate("Saved the van.", await change(stored.value, headers, false));
    else toast(`Added ${recordName(await api.post("/v1/vehicles", { body: draft.value, headers }))}.`);
    onSaved();
  }

  const title = stored ? `Edit ${recordName(stored.value)}` : "New van";
  return (
    <FormDialog action="Save" wide seen={stored} {...{ title, draft, review, act }}>
      <FieldRow>
        <TextField label="Fleet number" cell={draft.at("id")} required readOnly={Boolean(stored)} />
        <TextField label="What riders look for" cell={draft.at("name")} placeholder="such as White Ford 12" />
        <CountField label="Seats" cell={draft.at("seats")} />
        <CountField label="Wheelchairs" cell={draft.at("wheelchairs")} />
      </FieldRow>
      <PlaceField label="Depot" cell={draft.at("start")} />
      <PlaceField label="Ends at, if not at its depot" cell={draft.at("end")} optional />
      <CabinFields cabin={draft} />
      <TextField label="Notes" cell={draft.at("notes")} maxLength={2000} />
    </FormDialog>
  );
}

export function EditDriver({ stored, onSaved }: Props<Driver>) {
  const draft = useDraft<Input<"Driver">>(stored?.value ?? { name: "" });

  async function act(headers: Once) {
    const { name } = await (stored
      ? api.patch(DRIVER, {
          path: { driver_id: stored.value.id },
          body: changed<Input<"Driver">>(stored.value, draft.value),
          headers,
        })
      : api.post("/v1/drivers", { body: draft.value, headers }));
    toast(`${stored ? "Saved" : "Added"} ${name}.`);
    onSaved();
  }

  const title = stored ? `Edit ${stored.value.name}` : "New driver";
  return (
    <FormDialog action="Save" seen={stored} {...{ title, draft, act }}>
      <FieldRow>
        <TextField label="Name" cell={draft.at("name")} required />
        <TextField label="Phone" type="tel" cell={draft.at("phone")} />
      </FieldRow>
      <TextField label="Notes" cell={draft.at("notes")} maxLength={2000} />
    </FormDialog>
  );
}

export const setActive = (part: Part, id: string, active: boolean) =>
  part === "vehicle"
    ? api.patch(VEHICLE, { path: { vehicle_id: id }, body: { active } })
    : api.patch(DRIVER, { path: { driver_id: id }, body: { active } });

export function Retire({ part, record, onSaved }: { part: Part; record: Van | Driver; onSaved: () => void }) {
  const act = () => setActive(part, record.id, false).then(onSaved);
  return (
    <FormDialog title={`Retire ${recordName(record)}?`} action="Retire" danger dismiss="Keep" act={act}>
      <p>
        No new run can be given this {part === "vehicle" ? "van" : "driver"}. Past days stay as they were.
      </p>
    </FormDialog>
  );
}

// The riders who have not had news of a coming trip, so that somebody phones them.

import type { Output } from "../../shared/api";
import { NONE } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { FormDialog } from "../forms/FormDialog";
import { openDialog } from "../ui/dialogs";
import { Button, Loading, Table } from "../ui/parts";
import { reporting } from "../ui/toast";

type Missed = Output<"Missed">;

const NEWS: Record<Missed["kind"], string> = {
  booked: "Booked",
  reminder: "Reminder",
  time_set: "Has a pickup time",
  changed: "Changed",
  cancelled: "Cancelled",
  no_vehicle: "Has no vehicle",
  van_found: "Has a vehicle again",
  referred: "Goes by taxi",
  late: "Running late",
  near: "Van is near",
  arrived: "Van is there",
};
const CAUSES: Record<Missed["cause"], string> = {
  no_contact: "No number or email that can be used",
  opted_out: "Has opted out",
  refused: "Their number or email was refused",
  undelivered: "The text did not arrive; a landline?",
  sender_failing: "The sender is failing; still trying",
};

const read = (signal: AbortSignal) => api.get("/v1/messages/unreached", { signal });

/** It shows only while there is somebody to phone. */
export function UnreachedButton() {
  const [found, reload] = useLive(read, []);
  return (
    !!found?.items.length && (
      <Button class="unreached" onClick={() => openDialog(<Unreached onChange={reload} />)}>
        {found.items.length} to phone
      </Button>
    )
  );
}

function Unreached({ onChange }: { onChange: () => void }) {
  const [found, reload] = useLive(read, [], () => 5000);

  async function markTold(rider_id: string) {
    await api.delete("/v1/messages/unreached/{rider_id}", { path: { rider_id } });
    reload();
    onChange();
  }

  return (
    <FormDialog title="Riders who could not be reached" wide>
      {Object.values(found?.failing ?? {}).map((failure) => (
        <p class="advice bad">Sending fails: {failure}. See Agency, Messages.</p>
      ))}
      {!found && <Loading />}
      {found?.items.length === 0 && <p>Everybody has been told.</p>}
      {!!found?.items.length && (
        <Table class="listing" columns={["Rider", "News", "Told"]}>
          {found.items.map(({ rider_id, name, phone, language, missed }) => (
            <tr key={rider_id}>
              <th scope="row">
                {name}
                <small>{phone ?? NONE}</small>
                {language === "es" && <small>Speaks Spanish</small>}
              </th>
              <td>
                {missed.map(({ trip, kind, words }) => (
                  <div key={trip}>
                    <b>{NEWS[kind]}:</b> {words}
                  </div>
                ))}
                <small>{[...new Set(missed.map(({ cause }) => CAUSES[cause]))].join(". ")}</small>
              </td>
              <td>
                <Button aria-label={`I told ${name}`} onClick={reporting(() => markTold(rider_id))}>
                  I told
                </Button>
              </td>
            </tr>
          ))}
        </Table>
      )}
    </FormDialog>
  );
}

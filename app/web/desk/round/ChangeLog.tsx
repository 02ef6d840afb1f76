// The day's changes: who did what and when, each with its Undo.

import { useState } from "preact/hooks";
import { dayName } from "../../shared/format";
import { readPages, useLive, useWindowEvent } from "../core/live";
import { api, mayEdit } from "../core/session";
import { consequences } from "../day/consequences";
import type { Day } from "../day/day";
import type { OnRound } from "../day/store";
import { forgetOwnChange, ownChanges, undo } from "../day/undo";
import { FormDialog } from "../forms/FormDialog";
import { Check } from "../forms/fields";
import { authorOf, changeLines, type LoggedChange, ownTrips } from "../messages/changes";
import { errorText } from "../messages/faults";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Loading, Table } from "../ui/parts";
import { toast, toastError } from "../ui/toast";

const CHANGES = "/v1/rounds/{round_id}/changes";

/** It opens the list, and listens for Ctrl+Z. */
export function ChangesButton({ store }: OnRound) {
  useWindowEvent("keydown", (event) => {
    const isUndo = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z" && !event.shiftKey;
    const isBusy = document.activeElement?.matches("input, textarea") || document.querySelector("dialog");
    if (!isUndo || isBusy || event.repeat || !mayEdit.value) return;
    event.preventDefault();
    undoOwnLast(store.day).catch(toastError);
  });
  return <Button onClick={() => openDialog(<ChangeLog store={store} />)}>Changes</Button>;
}

async function undoOwnLast(day: Day) {
  for (const id of ownChanges(day.round.id)) {
    const { items } = await api.get(CHANGES, { path: day.path, query: { cursor: String(id + 1), limit: 1 } });
    if (items[0] && !items[0].undone) return askToUndo(day, items[0]);
    forgetOwnChange(id);
  }
  toast("Nothing of yours is left to undo.", { notes: ["“Changes” lists what everybody has done."] });
}

function askToUndo(day: Day, change: LoggedChange) {
  const [only, ...others] = ownTrips(change);
  const what = `${authorOf(change)}, at ${day.clock.time(change.at)}: ${changeLines(day, change).join(" ")}`;
  const own = others.length ? undefined : only?.request;
  return undo(
    { ...day.path, changes: [change.id], what, notes: (reply) => consequences(day, reply, own) },
    { asks: true },
  );
}

function ChangeLog({ store }: OnRound) {
  const { day, status } = store;
  const { path, clock } = day;
  const [automatic, setAutomatic] = useState(false);
  const [pages, setPages] = useState(1);
  // A toast would lie behind the dialog.
  const [refused, setRefused] = useState<{ id: number; why: string }>();
  const [log] = useLive(
    (signal) =>
      readPages((cursor) => api.get(CHANGES, { path, query: { cursor, automatic }, signal }), pages),
    [status.last_change, automatic, pages],
  );
  const row = (change: LoggedChange) => {
    const [deed, ...fields] = changeLines(day, change);
    const date = clock.dateOf(change.at);
    const ask = () =>
      askToUndo(day, change).catch((error) => setRefused({ id: change.id, why: errorText(error) }));
    return (
      <tr key={change.id}>
        <td>
          {clock.time(change.at)}
          {date !== clock.dateOf(Date.now()) && <small>{dayName(date)}</small>}
        </td>
        <td>{authorOf(change)}</td>
        <td>
          {deed}
          {fields.map((line) => (
            <small>{line}</small>
          ))}
          {refused?.id === change.id && (
            <p class="advice bad" role="alert">
              {refused.why}
            </p>
          )}
        </td>
        <td>
          {change.undone && <Badge tone="plain">Undone</Badge>}
          {change.can_be_undone && mayEdit.value && <Button onClick={ask}>Undo</Button>}
        </td>
      </tr>
    );
  };
  return (
    <FormDialog title="Changes to this day" wide>
      <Check label="Show what the service did by itself" checked={automatic} onCheck={setAutomatic} />
      {log ? (
        <Table columns={["When", "Who", "What", "State"]} aria-label="Changes">
          {log.items.filter(({ kind }) => automatic || kind !== "advance").map(row)}
        </Table>
      ) : (
        <Loading />
      )}
      {log?.more && <Button onClick={() => setPages(pages + 1)}>Show earlier changes</Button>}
    </FormDialog>
  );
}

// The desk's one undo: by the round's log, after a look at what it would do.

import type { Output } from "../../shared/api";
import { counted } from "../../shared/format";
import { api, mayEdit, session } from "../core/session";
import { FormDialog, type Once } from "../forms/FormDialog";
import { tripsChanged } from "../trips/stored";
import { openDialog } from "../ui/dialogs";
import { Note } from "../ui/parts";
import { toast } from "../ui/toast";

type Undone = Output<"Undone">;

export interface Undoing {
  round_id: string;
  /** What one action logged, in its order. */
  changes: (number | null)[];
  /** As it was announced. */
  what: string;
  /** What the undo does beside that. A page that has the day can name the riders. */
  notes?: (reply: Undone) => string[];
}

/** Colleagues may share a key, so a change is one's own only if this tab made it, for whoever is signed in now. */
const madeHere = new Map<number, { round_id: string; by?: string }>();
const me = () => session.peek().caller?.key_id;

/** The latest first. */
export const ownChanges = (round_id: string) =>
  [...madeHere]
    .filter(([, made]) => made.round_id === round_id && made.by === me())
    .map(([change]) => change)
    .sort((a, b) => b - a);

export const forgetOwnChange = (change: number) => madeHere.delete(change);

/** A toast's `undo`, for changes that were just made here. There is none where nothing was changed. */
export function undoOf(undoing: Undoing) {
  const made = undoing.changes.filter((change) => change !== null);
  for (const change of made) madeHere.set(change, { round_id: undoing.round_id, by: me() });
  return made.length && mayEdit.peek() ? () => undo(undoing) : undefined;
}

function countsOf({ moves, not_restored: left }: Undone) {
  const moved = moves.filter(({ from_vehicle: from, to_vehicle: to }) => from && from !== to).length;
  return [
    ...(left.length
      ? [`The day has moved on, so ${counted(left.length, "rider")} cannot go back as before.`]
      : []),
    ...(moved > 1 ? [`${counted(moved, "rider")} change vehicle.`] : []),
  ];
}

/** It asks first where it does more than take the change back, or with `asks`. */
export async function undo({ round_id, changes, what, notes = countsOf }: Undoing, { asks = false } = {}) {
  const left = changes.filter((change) => change !== null).reverse();
  const call = (change_id: number, dry_run: boolean, headers?: Once) =>
    api.post("/v1/rounds/{round_id}/changes/{change_id}/undo", {
      path: { round_id, change_id },
      query: { dry_run },
      headers: headers && { "Idempotency-Key": `${headers["Idempotency-Key"]}-${change_id}` },
    });
  const said = new Set<string>();

  async function act(headers?: Once) {
    for (const change of [...left]) {
      for (const note of notes(await call(change, false, headers))) said.add(note);
      forgetOwnChange(change);
      left.shift();
    }
    tripsChanged();
    toast(`Undone: “${what}”`, { notes: [...said] });
  }

  if (left[0] === undefined) return;
  const lines = notes(await call(left[0], true));
  if (!lines.length && !asks) return act();
  openDialog(
    <FormDialog title="Undo this change?" action="Undo" dismiss="Keep it" act={act}>
      <p>{what}</p>
      {lines.length > 0 && <Note tone="warn" title="If you undo it:" lines={lines} />}
    </FormDialog>,
  );
}

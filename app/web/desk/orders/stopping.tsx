// Pauses, resumes or ends a standing order, after showing which trips that concerns.

import { api } from "../core/session";
import type { Seen } from "../forms/clash";
import { useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { DateField, FieldRow } from "../forms/fields";
import { currentHolds, ORDER, type Order, today } from "./order";
import { reviewOf, toastReached } from "./outcomes";

interface Props {
  order: Order;
  seen: Seen;
  onSaved: () => void;
}

/** A dialog's `review` and `act`, for a change of the order's holds. */
function savingHolds({ order, onSaved }: Props, holds: () => Order["holds"], action: string) {
  const save = (headers: Guard, dry_run: boolean) =>
    api.patch(ORDER, { path: { order_id: order.id }, query: { dry_run }, body: { holds: holds() }, headers });
  return {
    action,
    reviewsAtOnce: true,
    review: async (headers: Guard) => reviewOf(await save(headers, true), action),
    async act(headers: Guard) {
      toastReached(await save(headers, false));
      onSaved();
    },
  };
}

export function PauseOrder(props: Props) {
  const draft = useDraft<{ from: string; until?: string | null }>({ from: today() });
  const saving = savingHolds(props, () => [...(props.order.holds ?? []), draft.value], "Pause it");
  return (
    <FormDialog title="Pause this standing order" seen={props.seen} draft={draft} {...saving}>
      <FieldRow>
        <DateField label="No rides from" cell={draft.at("from")} required />
        <DateField label="Until" cell={draft.at("until")} hint="Or empty, until further notice" />
      </FieldRow>
    </FormDialog>
  );
}

export function ResumeOrder(props: Props) {
  const lifted = currentHolds(props.order);
  const saving = savingHolds(props, () => props.order.holds?.filter((h) => !lifted.includes(h)), "Resume it");
  return (
    <FormDialog title="Resume this standing order?" seen={props.seen} {...saving}>
      <p>Its trips come back, but for those that a dispatcher has cancelled.</p>
    </FormDialog>
  );
}

export function EndOrder({ order, seen, onSaved }: Props) {
  const action = "End the order";
  const erase = (headers: Guard, dry_run: boolean) =>
    api.delete(ORDER, { path: { order_id: order.id }, query: { dry_run }, headers });
  return (
    <FormDialog
      title="End this standing order?"
      dismiss="Keep it"
      danger
      reviewsAtOnce
      {...{ action, seen }}
      review={async (headers) => reviewOf(await erase(headers, true), action)}
      act={(headers) => erase(headers, false).then(onSaved)}
    >
      <p>It is erased, and its coming trips are cancelled. To end it on a later date, edit it instead.</p>
    </FormDialog>
  );
}

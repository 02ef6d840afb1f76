// A standing order: adds, changes or ends it, and offers to change the coming rounds to match.

import { api, path } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { counted, dayName, prose, roundName, sentence } from "../lib/format.js";
import { reporting, toast } from "../lib/toast.js";
import { openForm } from "./dialog.js";
import { inputEditor, listEditor } from "./editors.js";
import { checkbox, field, fieldRow, refusal } from "./fields.js";
import { outingEditor } from "./outing.js";
import { readTimeOfDay } from "./times.js";

const WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
const CHANGES = { add: "add the trip", change: "change the trip", cancel: "cancel the trip" };
const DATE = { type: "date", min: "2000-01-01", max: "2999-12-31" };

const coming = async ({ id }) => (await api.get(path`standing-orders/${id}/rounds`)).items;
const roundTitle = (round) => `${roundName(round)}, ${dayName(round.date)}`;
const bullets = (lines) =>
  h(
    "ul",
    lines.map((line) => h("li", line)),
  );

/** `places` are the rider's home and usual destinations. */
export function editOrder(rider, places, order, done) {
  const shown = order ?? { weekdays: [], except: [] };
  const outing = outingEditor({ ...shown, pickup: shown.pickup ?? rider.home ?? {} }, readTimeOfDay, {
    known: places,
    usual: () => places,
  });
  const days = WEEKDAYS.map((day) =>
    checkbox(sentence(day), { name: day, checked: shown.weekdays.includes(day) }),
  );
  const skipped = listEditor(shown.except, skippedDate, { noun: "date to skip", blank: () => undefined });
  openForm({
    title: `Standing order of ${rider.name}`,
    action: "Save",
    body: [
      outing.element,
      h("fieldset", h("legend", "Every"), h("div.actions", days)),
      fieldRow(
        field("First day", { name: "from", value: shown.from, ...DATE }),
        field("Last day", { name: "until", value: shown.until, ...DATE }),
      ),
      skipped.element,
    ],
    async act(fields, headers) {
      const json = {
        ...outing.read(),

        weekdays: WEEKDAYS.filter((day) => fields[day].checked),
        from: fields.from.value || null,
        until: fields.until.value || null,
        except: skipped.read("except"),
      };
      if (!json.weekdays.length) throw refusal("", "tick at least one day of the week");
      const saved = await (order
        ? api.patch(path`standing-orders/${order.id}`, { json })
        : api.post("standing-orders", { json: { ...json, rider_id: rider.id }, headers }));
      done();
      warnOf(saved);
      offerToRounds([saved]);
    },
  });
}

function skippedDate(date, remove) {
  const editor = inputEditor(
    field("No ride on", { value: date, required: true, ...DATE }),
    date,
    (input) => input.value,
  );
  return { ...editor, element: fieldRow(editor.element, remove) };
}

/** For a saved rider or order. */
export function warnOf({ notices }) {
  if (notices) toast("Saved, but check it.", { notes: notices.map(prose) });
}

/** Asks only where a coming round is out of step with one of the orders. */
export const offerToRounds = (orders) =>
  reporting(async () => {
    const rounds = (await Promise.all(orders.map(coming))).flat().filter((round) => round.change);
    if (!rounds.length) return;
    openForm({
      title: "Change the coming rounds too?",
      body: bullets(rounds.map((round) => `${roundTitle(round)}: ${CHANGES[round.change]}.`)),
      action: "Change them",
      dismiss: "Leave them",
      async act() {
        const results = [];
        for (const { id } of orders)
          results.push(...(await api.post(path`standing-orders/${id}/rounds`)).items);
        const changed = new Set(
          results.filter((round) => round.change && !round.refused).map((round) => round.round_id),
        );
        const notes = results
          .filter((round) => round.refused)
          .map((round) => `Not ${roundTitle(round)}: ${prose(round.refused)}`);
        toast(`Changed ${counted(changed.size, "round")}.`, { notes });
      },
    });
  })();

export async function endOrder(order, done) {
  const holding = (await coming(order)).filter((round) => round.change !== "add");
  openForm({
    title: "End this standing order?",
    body: [
      h("p", "It is erased. To end it on a later date, edit its last day instead."),
      holding.length > 0 && [
        checkbox("Cancel its trips in these rounds too", { name: "cancel", checked: true }),
        bullets(holding.map(roundTitle)),
      ],
    ],
    action: "End the order",
    dismiss: "Keep it",
    danger: true,
    async act(fields) {
      await api.delete(path`standing-orders/${order.id}`, {
        query: { cancel_trips: fields.cancel?.checked ?? false },
      });
      done();
    },
  });
}

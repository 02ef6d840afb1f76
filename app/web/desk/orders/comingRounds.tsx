// Carries a change of a standing order into the rounds that exist already.

import { useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { capitalized, counted, dayName } from "../../shared/format";
import { api } from "../core/session";
import { roundName } from "../day/day";
import { FormDialog } from "../forms/FormDialog";
import { Check } from "../forms/fields";
import { openDialog } from "../ui/dialogs";
import { Bullets } from "../ui/parts";
import { toast, toastError } from "../ui/toast";

type ComingRound = Output<"ComingRound">;
type Stored = { id: string };

const ROUNDS = "/v1/standing-orders/{order_id}/rounds";

const titleOf = (round: ComingRound) => `${roundName(round)}, ${dayName(round.date)}`;

export const comingRounds = async ({ id }: Stored) =>
  (await api.get(ROUNDS, { path: { order_id: id } })).items;

/** Asks only where a coming round is out of step with one of the orders. */
export function offerToRounds(orders: Stored[]) {
  Promise.all(orders.map(comingRounds)).then((found) => {
    const rounds = found.flat().filter((round) => round.change);
    if (rounds.length) openDialog(<ChangeRounds orders={orders} rounds={rounds} />);
  }, toastError);
}

function ChangeRounds({ orders, rounds }: { orders: Stored[]; rounds: ComingRound[] }) {
  async function act() {
    const results: ComingRound[] = [];
    for (const { id } of orders) results.push(...(await api.post(ROUNDS, { path: { order_id: id } })).items);
    const done = new Set(
      results.filter((round) => round.change && !round.refused).map((round) => round.round_id),
    );
    const notes = results.flatMap((round) =>
      round.refused ? `Not ${titleOf(round)}: ${capitalized(round.refused)}` : [],
    );
    toast(`Changed ${counted(done.size, "round")}.`, { notes });
  }

  return (
    <FormDialog title="Change the coming rounds too?" action="Change them" dismiss="Leave them" act={act}>
      <Bullets lines={rounds.map((round) => `${titleOf(round)}: ${round.change} the trip.`)} />
    </FormDialog>
  );
}

export function EndOrder({
  order,
  rounds,
  onEnded,
}: {
  order: Stored;
  rounds: ComingRound[];
  onEnded: () => void;
}) {
  const holding = rounds.filter((round) => round.change !== "add");
  const [cancels, setCancels] = useState(holding.length > 0);

  async function act() {
    await api.delete("/v1/standing-orders/{order_id}", {
      path: { order_id: order.id },
      query: { cancel_trips: cancels },
    });
    onEnded();
  }

  return (
    <FormDialog title="End this standing order?" action="End the order" danger dismiss="Keep it" act={act}>
      <p>It is erased. To pause it, or to end it on a later date, edit it instead.</p>
      {holding.length > 0 && (
        <Check label="Cancel its trips in these rounds too" checked={cancels} onCheck={setCancels} />
      )}
      <Bullets lines={holding.map(titleOf)} />
    </FormDialog>
  );
}

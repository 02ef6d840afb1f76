// Who has changed vehicle, and which drivers hold a run that has changed.

import { useState } from "preact/hooks";
import { counted, joined, NONE } from "../../shared/format";
import { whoMoved } from "../day/consequences";
import type { Day } from "../day/day";
import type { OnRound } from "../day/store";
import { FormDialog } from "../forms/FormDialog";
import { SheetWarnings, useSheets, wantsAttention } from "../manifests/sheets";
import { openDialog } from "../ui/dialogs";
import { Button, Table } from "../ui/parts";

/** The vehicle that each rider had when the dispatcher last took note, however many plans have come since. */
type Noted = Map<string, string | null>;

export function Changes({ store }: OnRound) {
  const { day } = store;
  const [noted, setNoted] = useState<Noted>(new Map());
  const moves = netMoves(day, noted);
  const moved = whoMoved(day, moves);
  const [sheets] = useSheets(day);
  const lost = moved.filter(({ trip }) => !trip.route).length;
  const summary = joined(
    [
      lost > 0 && `${counted(lost, "rider")} left without a vehicle.`,
      moved.length > lost && `${counted(moved.length - lost, "rider")} changed vehicle.`,
    ],
    " ",
  );
  const takeNote = () =>
    setNoted(new Map([...day.trips].map(([id, { route }]) => [id, route?.name ?? null])));
  const dialog = (
    <FormDialog title="Who changed vehicle" action="Noted" act={takeNote}>
      <Table columns={["Pickup", "Rider", "From", "To"]}>
        {moved.map(({ trip, from, to }) => (
          <tr>
            <td>{trip.pickup ? day.clock.time(trip.pickup.time) : NONE}</td>
            <td>
              {trip.name}
              <small>{trip.rider?.phone}</small>
            </td>
            <td>{from}</td>
            <td>{to}</td>
          </tr>
        ))}
      </Table>
    </FormDialog>
  );
  return (
    <p class="changes advice warn" role="status" hidden={!summary && !sheets.some(wantsAttention)}>
      {summary && (
        <Button class="link" title="See who" onClick={() => openDialog(dialog)}>
          {summary}
        </Button>
      )}{" "}
      <SheetWarnings day={day} sheets={sheets} />
    </p>
  );
}

/** It notes the first vehicle of each rider who has had none so far. */
function netMoves({ plan, trips }: Day, noted: Noted) {
  if (!plan || plan.provisional) return [];
  const before = new Map(plan.moves.map((move) => [move.request, move.from_vehicle]));
  return [...trips].map(([request, { route }]) => {
    const to = route?.name ?? null;
    const from = (noted.has(request) ? noted.get(request) : before.get(request)) ?? to;
    noted.set(request, from);
    return { request, from_vehicle: from, to_vehicle: to };
  });
}

// Pins a rider to a vehicle, after showing what that does.

import { mayEdit } from "../core/session";
import { announce, consequences, newBreaches } from "../day/consequences";
import type { Day, Trip } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, type Guard, type Once, type Review } from "../forms/FormDialog";
import { Choice } from "../forms/fields";
import { refusal } from "../forms/problems";
import { Note } from "../ui/parts";
import { toastError } from "../ui/toast";
import { patchTrip } from "./patch";

export const mayMove = ({ fleet }: Day, { state }: Trip) =>
  mayEdit.value && fleet.size > 1 && ["assigned", "unserved", "pending"].includes(state);

export function MoveRider({ day, trip, to }: { day: Day; trip: Trip; to?: string }) {
  const from = trip.route?.name;
  const pin = trip.request.vehicle;
  const names = [...day.fleet.values()]
    .filter((each) => !each.outOfService || each.name === to)
    .map(({ name }) => name);
  const draft = useDraft({ vehicle: to ?? names.find((name) => name !== from) ?? from ?? "" });
  const { vehicle } = draft.value;

  async function review(headers: Guard): Promise<Review> {
    if (day.fleet.get(vehicle)?.outOfService) throw refusal("vehicle", `${vehicle} is out of service`);
    const reply = await patchTrip(day, trip, { vehicle }, headers, { dry_run: true });
    const lines = consequences(day, reply, trip.id);
    const move = reply.moves.find(({ request }) => request === trip.id);
    if ((move ? move.to_vehicle : from) !== vehicle) {
      const title = `${vehicle} has no room for this ride as the plan stands. The next solve tries to make some, or leaves the rider unserved.`;
      return { note: <Note tone="bad" title={title} lines={lines} />, action: "Move anyway" };
    }
    const time = trip.pickup && trip.pickup.time + 1000 * Math.round(60 * (move?.pickup_shift_min ?? 0));
    const title = `${vehicle} would pick up ${trip.name}${time ? ` at about ${day.clock.time(time)}` : ""}.`;
    if (!lines.length)
      return { note: <Note tone="good" title={title} lines={["Nobody else is affected."]} /> };
    const harms = newBreaches(day, reply).length > 0;
    return {
      note: <Note tone={harms ? "bad" : "warn"} title={title} lines={lines} />,
      action: harms ? "Move anyway" : "Move",
    };
  }

  async function act(headers: Once) {
    announce(day, `${trip.name} is pinned to ${vehicle}.`, await patchTrip(day, trip, { vehicle }, headers), {
      own: trip.id,
    });
  }

  return (
    <FormDialog
      title={`Move ${trip.name}`}
      action="Move"
      seen={day}
      {...{ draft, review, act }}
      reviewsAtOnce
    >
      <Choice
        label="To"
        cell={draft.at("vehicle")}
        options={names.map((name) => [name, name === from ? `${name} (as now)` : name])}
      />
      <p class="muted">
        {pin && pin !== vehicle && `This replaces the pin to ${pin}. `}The rider stays pinned there, whatever
        later plans would prefer.
      </p>
    </FormDialog>
  );
}

export async function unpin(day: Day, trip: Trip) {
  const reply = await patchTrip(day, trip, { vehicle: null }).catch((error) => toastError(error, day.clock));
  if (reply) announce(day, `${trip.name} may ride any vehicle again.`, reply, { own: trip.id });
}

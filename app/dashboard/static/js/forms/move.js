// Pins a rider to a vehicle, after showing what that does.

import { api, path } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { riderName } from "../lib/format.js";
import { session } from "../lib/session.js";
import { announce, consequences, newBreaches, noteOf, tryPatch } from "./consequences.js";
import { openForm } from "./dialog.js";
import { choice, refusal } from "./fields.js";

export const mayMove = ({ fleet }, { state }) =>
  session.mayEdit && fleet.size > 1 && ["assigned", "unserved", "pending"].includes(state);

export function moveRider(store, trip, vehicle) {
  const { day } = store;
  const { request } = trip;
  const address = store.address + path`/requests/${request.id}`;
  const names = [...day.fleet.values()]
    .filter((member) => !member.outOfService || member.vehicle === vehicle)
    .map((member) => member.vehicle);
  const options = names.map((name) => [name, name === trip.route?.vehicle ? `${name} (as now)` : name]);
  openForm({
    title: `Move ${riderName(request)}`,
    action: "Move",
    body: [
      choice(
        "To",
        { name: "vehicle", value: vehicle ?? names.find((name) => name !== trip.route?.vehicle) },
        options,
      ),
      h("p.muted", "The rider stays pinned there, whatever later plans would prefer."),
    ],
    reviewsAtOnce: true,
    async review(fields) {
      const to = fields.vehicle.value;
      if (day.fleet.get(to).outOfService) throw refusal("vehicle", `${to} is out of service`);
      const reply = await tryPatch(address, { vehicle: to });
      const lines = consequences(day, reply, request.id);
      const move = reply.moves.find((item) => item.request === request.id);
      if ((move ? move.to_vehicle : trip.route?.vehicle) !== to) {
        const title = `${to} has no room for this ride as the plan stands. The next solve tries to make some, or leaves the rider unserved.`;
        return { note: noteOf("bad", title, lines), action: "Move anyway" };
      }
      const shiftS = Math.round(60 * (move?.pickup_shift_min ?? 0));
      const time = trip.pickup && trip.pickup.time + 1000 * shiftS;
      const title = `${to} would pick up ${riderName(request)}${time ? ` at about ${day.clock.time(time)}` : ""}.`;
      if (!lines.length) return { note: noteOf("good", title, ["Nobody else is affected."]) };
      const harms = newBreaches(day, reply).length > 0;
      return { note: noteOf(harms ? "bad" : "warn", title, lines), action: harms ? "Move anyway" : "Move" };
    },
    async act(fields) {
      const to = fields.vehicle.value;
      const reply = await api.patch(address, { json: { vehicle: to } });
      announce(day, `${riderName(request)} is pinned to ${to}.`, reply, { own: request.id });
    },
  });
}

export async function unpin({ address, day }, request) {
  const reply = await api.patch(address + path`/requests/${request.id}`, { json: { vehicle: null } });
  announce(day, `${riderName(request)} may ride any vehicle again.`, reply);
}

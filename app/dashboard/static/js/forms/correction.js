// Moves one end of a booking to the right door.

import { api, path } from "../lib/api.js";
import { riderName, stopName } from "../lib/format.js";
import { announce, consequences, tryPatch, warningOf } from "./consequences.js";
import { openForm } from "./dialog.js";
import { checkbox } from "./fields.js";
import { placeField, placesOf } from "./place.js";

export function correctPlace(store, request, kind) {
  const { day } = store;
  const address = store.address + path`/requests/${request.id}`;
  const old = request[kind];
  const place = placeField("Place", kind, old, { known: placesOf(day.round) });
  const changes = () => ({ [kind]: place.read() });
  openForm({
    title: `Correct the ${stopName(kind).toLowerCase()} of ${riderName(request)}`,
    action: "Save",
    body: [
      place.element,
      checkbox("Remember it for searches, uploads, homes and standing orders with this name", {
        name: "remember",
        checked: true,
      }),
    ],
    review: async () => warningOf(consequences(day, await tryPatch(address, changes())), "Save anyway"),
    async act(fields) {
      const corrected = place.read();
      const reply = await api.patch(address, { json: changes() });
      const remembered = fields.remember.checked && corrected.label;
      const json = { ...corrected, was: { lat: old.lat, lon: old.lon } };
      if (remembered) reply.notices.push(...((await api.put("places", { json })).notices ?? []));
      announce(
        day,
        remembered
          ? "Corrected, and remembered. Other bookings that are already made stay as they are."
          : "Corrected this booking.",
        reply,
      );
    },
  });
  place.showMap(true);
}

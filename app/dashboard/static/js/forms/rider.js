// A rider's record: adds, changes or erases it.

import { api, path } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { openForm } from "./dialog.js";
import {
  checkbox,
  field,
  fieldRow,
  isTouched,
  labelled,
  needsField,
  partyFields,
  readParty,
} from "./fields.js";
import { offerToRounds, warnOf } from "./order.js";
import { placeField } from "./place.js";

const BLANK = { load: { booked: 1 }, wheelchairs: 0, needs: [] };

/** `orders` are the rider's. `done(rider)` is called once it is stored. */
export function editRider(rider, orders, done) {
  const shown = rider ?? BLANK;
  const home = placeField("Home", "home", shown.home ?? {}, { required: false });
  openForm({
    title: rider ? `Edit ${rider.name}` : "New rider",
    action: "Save",
    body: [
      fieldRow(
        field("Name", { name: "name", value: shown.name, required: true, maxlength: 200 }),
        field("Phone", { name: "phone", type: "tel", value: shown.phone, maxlength: 200 }),
      ),
      home.element,
      fieldRow(partyFields(shown), needsField(shown.needs)),
      labelled("Notes for the driver", h("textarea", { name: "notes", rows: 2 }, shown.notes)),
    ],
    async act(fields, headers) {
      const text = (name) => fields.namedItem(name).value.trim() || null;
      const json = {
        name: text("name"),
        phone: text("phone"),
        notes: text("notes"),
        ...(home.isTouched() && { home: home.read() }),
        ...([fields.load, fields.wheelchairs, fields.needs].some(isTouched) && readParty(fields)),
      };
      const saved = await (rider
        ? api.patch(path`riders/${rider.id}`, { json })
        : api.post("riders", { json, headers }));
      done(saved);
      // A new rider's page opens first, which would clear the message.
      if (rider) warnOf(saved);
      else addEventListener("hashchange", () => warnOf(saved), { once: true });
      offerToRounds(orders);
    },
  });
}

export function eraseRider(rider, done) {
  openForm({
    title: `Erase ${rider.name}?`,
    body: [
      h(
        "p",
        "This erases their record, standing orders and remembered places, and cannot be undone. Bookings in rounds keep the rider's id and their addresses.",
      ),
      checkbox("Cancel their standing orders' trips in the coming rounds", { name: "cancel", checked: true }),
    ],
    action: "Erase rider",
    dismiss: "Keep them",
    danger: true,
    async act(fields) {
      await api.delete(path`riders/${rider.id}`, { query: { cancel_trips: fields.cancel.checked } });
      done();
    },
  });
}

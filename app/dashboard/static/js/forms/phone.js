// The phone booking: a few letters of a name, a usual destination, a time, and an offer to read out.

import { api, ApiError } from "../lib/api.js";
import { button, fill, h } from "../lib/dom.js";
import { clockTime, duration, party, placeName, prose } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { worded } from "../round/alerts.js";
import { addBooking, offerText } from "./booking.js";
import { combobox } from "./combobox.js";
import { noteOf } from "./consequences.js";
import { countDenial } from "./denial.js";
import { openForm } from "./dialog.js";
import {
  checkbox,
  field,
  fieldRow,
  isTouched,
  needsField,
  partyFields,
  readParty,
  refusal,
  setValue,
} from "./fields.js";
import { outingEditor } from "./outing.js";
import { placesOf } from "./place.js";
import { readTime } from "./times.js";

const MOST_RIDERS = 5;
const NO_RECORD = { load: { booked: 1 }, wheelchairs: 0, needs: [], usual: [] };
const TIME_OF_LEG = { out: "pickup_time", return: "return_time" };

/** A rider's places are positions, which a round on a travel matrix cannot use. */
export const bookRide = (store) =>
  store.day.round.travel.source === "matrix" ? addBooking(store) : bookByPhone(store);

function bookByPhone(store) {
  const { day, address } = store;
  let rider = null;
  /** The leg for which another time was offered, and that time as it was put into the form. */
  let offered = null;
  const usual = () => [...(rider?.usual ?? []), rider?.home].filter(Boolean);
  const timeOfDay = (input) => readTime(day, input)?.split("T")[1] ?? null;
  const outing = outingEditor({}, timeOfDay, { known: placesOf(day.round), usual });
  const attributes = {
    name: "rider_id",
    required: true,
    maxlength: 200,
    placeholder: "A few letters of the name, or a phone number",
    oninput: forgetRider,
  };
  const finder = combobox("Rider", attributes, { search: (text) => findRiders(day, text), choose });
  const about = h("div");
  const seats = h("div", partyRow(NO_RECORD));

  function forgetRider() {
    rider = null;
    fill(about);
  }

  function choose({ rider: chosen, to }) {
    rider = chosen;
    finder.input.value = rider.name;
    fill(
      about,
      rider.isNew ? newRiderFields() : h("p.muted", [rider.phone, rider.notes].filter(Boolean).join(" · ")),
    );
    fill(seats, partyRow(rider));
    outing.from.set(rider.home ?? {});
    outing.to.set(to ?? {});
    form
      .querySelector(
        rider.isNew
          ? "[name=phone]"
          : !rider.home
            ? "[name=pickup]"
            : to
              ? "[name=pickup_time]"
              : "[name=dropoff]",
      )
      .focus();
    if (rider.home && !to) outing.to.open();
  }

  /** The party is sent only where it differs from the rider's record, which may hold a range of sizes. */
  function read(fields) {
    if (!rider) throw refusal("rider_id", "pick one from the list, or “New rider”");
    const own = [fields.load, fields.wheelchairs, fields.needs].some(isTouched) && readParty(fields);
    const exact = offered && fields[TIME_OF_LEG[offered.leg]].value === offered.text ? offered.leg : null;
    return { rider_id: rider.id, ...outing.read(), ...own, exact };
  }

  function otherTimes({ refused: leg, reason, detail, earlier_time: earlier, later_time: later }) {
    const take = (time) => {
      offered = { leg, text: clockTime(time) };
      setValue(form.elements[TIME_OF_LEG[leg]], offered.text);
      form.requestSubmit();
    };
    const times = [earlier, later].filter(Boolean);
    const deny = () => {
      const wanted = form.elements[TIME_OF_LEG[leg]].value || form.elements.appointment_time.value;
      form.closest("dialog").close();
      countDenial(store, { wanted, offered: times.length > 0 });
    };
    const noneNear = `Nothing is free within ${duration(day.round.policy.offer_within_min)} either way.`;
    const title = leg === "out" ? "No ride at that time." : "The trip out fits, but the return does not.";
    return [
      noteOf("warn", title, [prose(detail), ...(times.length || reason !== "fleet_busy" ? [] : [noneNear])]),
      h(
        "div.actions",
        times.map((time) => button(`Try ${clockTime(time)}`, () => take(time))),
        button("Count a denial", deny),
      ),
    ];
  }

  const form = openForm({
    title: "Book a ride",
    action: day.plan ? "Find a ride" : "Add booking",
    body: [finder.element, about, outing.element, seats],
    reviewsAtOnce: true,
    async review(fields) {
      if (!day.plan) return null;
      const offer = await api.post(`${address}/trips`, { json: read(fields), query: { dry_run: true } });
      if (!offer.accepted) return { note: otherTimes(offer), blocks: true };
      const promised = offer.pickups.map(({ promised_from, promised_until }) => ({
        promised_from,
        promised_until,
      }));
      const note = h(
        "div.advice.good.offer",
        offerLines(day, offer).map((line) => h("p", line)),
      );
      return {
        note: [note, offer.notices.map((notice) => h("p.advice.warn", worded(day, { detail: notice })))],
        action: "Accept the offer",
        promised,
      };
    },
    async act(fields, headers, reviewed) {
      const json = { ...read(fields), promised: reviewed?.promised ?? [] };
      if (rider.isNew) await keepRider(rider, fields, json.pickup, headers);
      const booked = await api.post(`${address}/trips`, { json, headers });
      if (!booked.accepted)
        throw new ApiError(409, "Not booked: that offer has just gone. Find a ride again.");
      toast(`Booked ${rider.name}.`, { notes: offerLines(day, booked) });
      store.select({ request: booked.requests[0].id });
    },
  });
}

const offerLines = (day, { pickups, requests }) => [
  ...pickups.map((pickup, i) => offerText(day, i ? "Return" : "Pickup", pickup)),
  ...requests.filter((request) => request.will_call).map(() => "Return when the rider calls."),
];

/** Each rider, with a line for each usual destination; then the round's riders who have no record. */
async function findRiders({ round }, text) {
  if (!text) return [];
  const { items } = await api.get("riders", { query: { q: text, limit: MOST_RIDERS } });
  const recorded = items.flatMap((rider) => [
    {
      rider,
      label: rider.name,
      note: [rider.phone, rider.home && placeName(rider.home), party(rider)].filter(Boolean).join(" · "),
    },
    ...(rider.home ? rider.usual : []).map((to) => ({
      rider,
      to,
      label: `${rider.name} → ${placeName(to)}`,
    })),
  ]);
  const unrecorded = round.requests.filter(
    ({ rider, rider_id: id }) => !rider && id?.toLowerCase().includes(text.toLowerCase()),
  );
  const ids = [...new Set(unrecorded.map((request) => request.rider_id))].slice(0, MOST_RIDERS);
  const newId = crypto.getRandomValues(new Uint32Array(2)).reduce((id, part) => id + part.toString(36), "");
  return [
    ...recorded,
    ...ids.map((id) => ({
      rider: { ...NO_RECORD, id, name: id },
      label: id,
      note: "Has a booking in this round, and no record",
    })),
    { rider: { ...NO_RECORD, id: newId, name: text, isNew: true }, label: `New rider: ${text}` },
  ];
}

const partyRow = (rider) => fieldRow(partyFields(rider), needsField(rider.needs));

const newRiderFields = () =>
  fieldRow(
    field("Phone", { name: "phone", type: "tel", maxlength: 200 }),
    checkbox("The pickup is their home", { name: "home", checked: true }),
  );

async function keepRider(rider, fields, pickup, headers) {
  const json = {
    id: rider.id,
    name: rider.name,
    phone: fields.phone.value.trim() || null,
    home: fields.home.checked ? pickup : null,
    ...readParty(fields),
  };
  await api.post("riders", { json, headers: { "Idempotency-Key": `${headers["Idempotency-Key"]}-rider` } });
  rider.isNew = false;
}

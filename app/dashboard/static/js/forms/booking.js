// A booking with all its fields: adds one, or changes one.

import { api, ApiError, path } from "../lib/api.js";
import { MINUTE } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { prose, riderName, stopName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { announce, consequences, noteOf, tryPatch, warningOf } from "./consequences.js";
import { openForm } from "./dialog.js";
import {
  checkbox,
  countField,
  field,
  fieldRow,
  isTouched,
  needsField,
  partyFields,
  readParty,
  refusal,
} from "./fields.js";
import { placeField, placesOf } from "./place.js";
import { readTime, timeField, timeText } from "./times.js";

const KINDS = ["pickup", "dropoff"];
/** As in a booking file that gives only a pickup time. */
const USUAL_WINDOW_MIN = 15;
const BLANK = { pickup: {}, dropoff: {}, load: { booked: 1 }, wheelchairs: 0, needs: [] };

export function addBooking(store) {
  const { day, address } = store;
  const editor = bookingEditor(day, { ...BLANK, id: unusedId(day) }, { isNew: true });
  const isPromised = day.round.requests.some((request) => request.promised_until);
  const fitNow =
    day.plan &&
    checkbox("Fit it into the plan now, and promise the pickup", {
      name: "fit",
      checked: isPromised || day.present !== null,
    });
  const fitsNow = (fields) => fields.fit?.checked && !fields.will_call.checked;

  function read(fields) {
    const request = withoutNulls(editor.read(fields));
    if (!request.will_call && !KINDS.some((kind) => request[kind].latest))
      throw refusal(
        "pickup.latest",
        "is needed, or else the drop-off's. Without either, the ride could be at any hour",
      );
    return request;
  }

  openForm({
    title: "Add a booking with all fields",
    action: "Add booking",
    body: [editor.element, fitNow],
    async review(fields) {
      if (!fitsNow(fields)) return null;
      const { pickup, notices } = await askForRide(store, read(fields), { query: { dry_run: true } });
      return {
        note: noteOf("good", offerText(day, "Offer: pickup", pickup), notices.map(prose)),
        action: "Accept the offer",
        pickup,
      };
    },
    async act(fields, headers, offer) {
      const request = read(fields);
      if (offer) {
        // What was read out is what is promised, even if the plan has changed since.
        const { promised_from, promised_until } = offer.pickup;
        const { pickup, notices } = await askForRide(
          store,
          { ...request, promised_from, promised_until },
          { headers },
        );
        toast(`Booked ${riderName(request)}.`, {
          notes: [offerText(day, "Pickup", pickup), ...notices.map(prose)],
        });
      } else {
        announce(
          day,
          `Added ${riderName(request)}.`,
          await api.post(`${address}/requests`, { json: request, headers }),
        );
      }
      store.select({ request: request.id });
    },
  });
}

export const offerText = ({ clock }, what, pickup) =>
  `${what} ${clock.span(pickup.promised_from, pickup.promised_until)} by ${pickup.vehicle}, arriving about ${clock.time(pickup.dropoff_time)}.`;

async function askForRide({ address, day: { clock } }, request, options) {
  const answer = await api.post(`${address}/on-demand`, { json: { request }, ...options });
  if (answer.accepted) return answer;
  const nearest = answer.nearest_pickup_time
    ? ` A pickup at ${clock.timeOfDay(answer.nearest_pickup_time)} would fit.`
    : "";
  throw new ApiError(409, `Not added. ${answer.detail}${nearest}`);
}

export function editBooking(store, request) {
  const { day } = store;
  const address = store.address + path`/requests/${request.id}`;
  const editor = bookingEditor(day, request, { isNew: false });
  openForm({
    title: `Edit the booking of ${riderName(request)}`,
    action: "Save",
    body: [
      editor.element,
      Object.keys(request.load).length > 1 &&
        h("p.muted", "A new number of seats replaces this party's range of sizes."),
    ],
    review: async (fields) =>
      warningOf(consequences(day, await tryPatch(address, editor.read(fields))), "Save anyway"),
    async act(fields) {
      announce(
        day,
        `Saved the booking of ${riderName(request)}.`,
        await api.patch(address, { json: editor.read(fields) }),
      );
    },
  });
}

/** Of a booking that exists, `read` gives only what was touched, so the rest keeps its seconds, its range and others' edits. */
function bookingEditor(day, request, { isNew }) {
  const known = placesOf(day.round);
  const onMatrix = day.round.travel.source === "matrix";
  const places = Object.fromEntries(
    KINDS.map((kind) => [kind, placeField("Place", kind, request[kind], { known })]),
  );
  const stopFields = (kind) => {
    const stop = request[kind];
    const matrixRow = () =>
      fieldRow(
        field("Place", { name: `${kind}.label`, value: stop.label, maxlength: 200 }),
        countField("Matrix row", `${kind}.index`, stop.index, { max: day.round.travel.minutes.length - 1 }),
      );
    return h(
      "fieldset",
      h("legend", stopName(kind)),
      onMatrix ? matrixRow() : places[kind].element,
      fieldRow(
        timeField(day, "Earliest", `${kind}.earliest`, stop.earliest, {
          oninput: kind === "pickup" && followWithLatest(day, stop),
        }),
        timeField(day, "Latest", `${kind}.latest`, stop.latest),
        checkbox("May be late", { name: `${kind}.window`, checked: stop.window === "soft" }),
      ),
    );
  };

  function read(fields) {
    const value = (name, parse) => {
      const input = fields.namedItem(name);
      return input && (isNew || isTouched(input)) ? parse(input) : undefined;
    };
    const text = (input) => input.value.trim() || null;
    const count = (input) => input.valueAsNumber;
    const ticked = (input) => input.checked;
    const stop = (kind) => ({
      label: value(`${kind}.label`, text),
      index: value(`${kind}.index`, count),
      ...(!onMatrix && places[kind].isTouched() && places[kind].read()),
      earliest: value(`${kind}.earliest`, (input) => readTime(day, input)),
      latest: value(`${kind}.latest`, (input) => readTime(day, input)),
      window: value(`${kind}.window`, (input) => (input.checked ? "soft" : "hard")),
    });
    const { load, wheelchairs, needs } = readParty(fields);
    return {
      id: value("id", text),
      rider_id: value("rider_id", text),
      load: value("load", () => load),
      wheelchairs: value("wheelchairs", () => wheelchairs),
      needs: value("needs", () => needs),
      private: value("private", ticked),
      will_call: value("will_call", ticked),
      pickup: stop("pickup"),
      dropoff: stop("dropoff"),
    };
  }

  const element = [
    fieldRow(
      field("Rider id", { name: "rider_id", value: request.rider_id, maxlength: 200 }),
      field("Booking id", {
        name: "id",
        value: request.id,
        maxlength: 200,
        required: true,
        readonly: !isNew,
      }),
      partyFields(request),
    ),
    KINDS.map(stopFields),
    fieldRow(
      needsField(request.needs),
      checkbox("Rides alone", { name: "private", checked: request.private }),
      checkbox("Will call when ready", { name: "will_call", checked: request.will_call }),
    ),
  ];
  return { element, read };
}

/** Keeps the window as wide as it was, or as is usual, until the latest pickup is typed by hand. */
function followWithLatest(day, stop) {
  const hasWindow = stop.earliest && stop.latest;
  const width = hasWindow ? Date.parse(stop.latest) - Date.parse(stop.earliest) : USUAL_WINDOW_MIN * MINUTE;
  let offered = hasWindow ? timeText(day, stop.latest) : "";
  return ({ target }) => {
    const latest = target.form.elements["pickup.latest"];
    if (latest.value && latest.value !== offered) return;
    try {
      const closes = day.clock.moment(readTime(day, target)) + width;
      latest.value = offered = timeText(day, Math.min(closes, day.clock.end));
    } catch {
      // It is not yet a time.
    }
  };
}

const withoutNulls = (document) => JSON.parse(JSON.stringify(document, (_, value) => value ?? undefined));

function unusedId({ trips }) {
  let serial = trips.size + 1;
  while (trips.has(`b${serial}`)) serial += 1;
  return `b${serial}`;
}

// Adds a booking, or changes one.

import { api, ApiError, path } from "../lib/api.js";
import { MINUTE } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { hasPosition, riderName, sentence, stopName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { openForm } from "./dialog.js";
import {
  checkbox,
  countField,
  field,
  fieldRow,
  positionField,
  readPosition,
  refusal,
  suggestions,
} from "./fields.js";
import { readTime, timeField, timeText } from "./times.js";

const KINDS = ["pickup", "dropoff"];
/** As in a booking file that gives only a pickup time. */
const USUAL_WINDOW_MIN = 15;
const BLANK = { pickup: {}, dropoff: {}, load: { booked: 1 }, wheelchairs: 0 };

export function addBooking(store) {
  const { day } = store;
  const fitNow = day.plan && checkbox("Fit it into the plan now, and promise the pickup", { name: "fit" });
  openForm({
    title: "Add a booking",
    action: "Add booking",
    body: [bookingFields(day, { ...BLANK, id: unusedId(day) }), fitNow],
    async act(fields, headers) {
      const request = withoutNulls(readBooking(day, fields, () => true));
      if (!KINDS.some((kind) => request[kind].latest))
        throw refusal(
          "pickup.latest",
          "is needed, or else the drop-off's. Without either, the ride could be at any hour",
        );
      if (fields.fit?.checked) {
        await fitIntoPlan(store, request, headers);
      } else {
        await api.post(`${store.address}/requests`, { json: request, headers });
        toast(`Added ${riderName(request)}. Solve to plan the ride.`);
      }
      store.select({ request: request.id });
    },
  });
}

export function editBooking(store, request) {
  const { day } = store;
  openForm({
    title: `Edit the booking of ${riderName(request)}`,
    action: "Save",
    body: [
      bookingFields(day, request, { readonly: true }),
      Object.keys(request.load).length > 1 &&
        h("p.muted", "A new number of seats replaces this party's range of sizes."),
    ],
    async act(fields) {
      // Only what was touched is sent, so the rest keeps its seconds, its range and others' edits.
      const touched = (input) => input.value !== input.defaultValue || input.checked !== input.defaultChecked;
      await api.patch(store.address + path`/requests/${request.id}`, {
        json: readBooking(day, fields, touched),
      });
      toast(`Saved the booking of ${riderName(request)}.`);
    },
  });
}

async function fitIntoPlan({ address, day: { clock } }, request, headers) {
  const answer = await api.post(`${address}/on-demand`, { json: { request }, headers });
  if (answer.accepted) {
    const { vehicle, pickup_time: time, promised_from: from, promised_until: until } = answer.pickup;
    const notes = [`Promised: ${clock.span(from, until)}.`];
    return toast(`${vehicle} picks up ${riderName(request)} at ${clock.time(time)}.`, { notes });
  }

  const nearest = answer.nearest_pickup_time
    ? ` A pickup at ${clock.time(answer.nearest_pickup_time)} would fit.`
    : "";
  throw new ApiError(409, `Not added. ${sentence(answer.detail)}${nearest}`);
}

function bookingFields(day, request, idAttributes = {}) {
  const places = knownPlaces(day.round);
  return [
    fieldRow(
      field("Rider", { name: "rider_id", value: request.rider_id, maxlength: 200 }),
      field("Booking id", { name: "id", value: request.id, maxlength: 200, required: true, ...idAttributes }),
      countField("Seats", "load", request.load.booked),
      countField("Wheelchairs", "wheelchairs", request.wheelchairs),
    ),
    KINDS.map((kind) => stopFields(day, kind, request[kind], places)),
    suggestions("places", [...places.keys()].sort()),
  ];
}

function stopFields(day, kind, stop, places) {
  const written = (place) => (hasPosition(place) ? `${place.lat}, ${place.lon}` : "");
  const onMatrix = day.round.travel.source === "matrix";

  function recall({ target: { form, value } }) {
    const known = places.get(value);
    if (known && onMatrix) form.elements[`${kind}.index`].value = known.index;
    if (known) form.elements[kind].value = written(known);
  }

  return h(
    "fieldset",
    h("legend", stopName(kind)),
    fieldRow(
      field("Place", {
        name: `${kind}.label`,
        value: stop.label,
        list: "places",
        maxlength: 200,
        oninput: recall,
      }),
      positionField("Position", { name: kind, value: written(stop), required: !onMatrix }),
      onMatrix &&
        countField("Matrix row", `${kind}.index`, stop.index, { max: day.round.travel.minutes.length - 1 }),
    ),
    fieldRow(
      timeField(day, "Earliest", `${kind}.earliest`, stop.earliest, {
        oninput: kind === "pickup" && followWithLatest(day),
      }),
      timeField(day, "Latest", `${kind}.latest`, stop.latest),
      checkbox("May be late", { name: `${kind}.window`, checked: stop.window === "soft" }),
    ),
  );
}

/** Keeps the usual window after the earliest pickup, until the latest is typed by hand. */
function followWithLatest(day) {
  let offered = "";
  return ({ target }) => {
    const latest = target.form.elements["pickup.latest"];
    if (latest.value && latest.value !== offered) return;
    try {
      const closes = day.clock.moment(readTime(day, target)) + USUAL_WINDOW_MIN * MINUTE;
      latest.value = offered = timeText(day, Math.min(closes, day.clock.end));
    } catch {
      // It is not yet a time.
    }
  };
}

/** The fields of a request whose inputs are `wanted`. An emptied one is null. */
function readBooking(day, fields, wanted) {
  const read = (name, parse) =>
    fields.namedItem(name) && wanted(fields.namedItem(name)) ? parse(fields.namedItem(name)) : undefined;
  const text = (input) => input.value.trim() || null;
  const count = (input) => input.valueAsNumber;
  const stop = (kind) => ({
    ...read(kind, (input) => (input.value ? readPosition(input) : { lat: null, lon: null })),
    label: read(`${kind}.label`, text),
    index: read(`${kind}.index`, count),
    earliest: read(`${kind}.earliest`, (input) => readTime(day, input)),
    latest: read(`${kind}.latest`, (input) => readTime(day, input)),
    window: read(`${kind}.window`, (input) => (input.checked ? "soft" : "hard")),
  });
  if (!count(fields.load) && !count(fields.wheelchairs))
    throw refusal("load", "needs a seat or a wheelchair");
  return {
    id: read("id", text),
    rider_id: read("rider_id", text),
    load: read("load", count),
    wheelchairs: read("wheelchairs", count),
    pickup: stop("pickup"),
    dropoff: stop("dropoff"),
  };
}

const withoutNulls = (document) => JSON.parse(JSON.stringify(document, (_, value) => value ?? undefined));

function knownPlaces({ requests, vehicles }) {
  const places = [
    ...vehicles.map((type) => type.start),
    ...requests.flatMap(({ pickup, dropoff }) => [pickup, dropoff]),
  ];
  return new Map(places.filter((place) => place.label).map((place) => [place.label, place]));
}

function unusedId({ trips }) {
  let serial = trips.size + 1;
  while (trips.has(`b${serial}`)) serial += 1;
  return `b${serial}`;
}

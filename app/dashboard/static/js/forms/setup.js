// A round's hours, fleet and rules: the fields that a new round and an edit share, and the edit itself.

import { api } from "../lib/api.js";
import { Clock, MINUTE } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { settings } from "../lib/settings.js";
import { announce, consequences, tryPatch, warningOf } from "./consequences.js";
import { openForm } from "./dialog.js";
import { inputEditor } from "./editors.js";
import { field, fieldRow, isTouched } from "./fields.js";
import { fleetEditor, USUAL_TYPE } from "./fleet.js";
import { placesOf } from "./place.js";
import { policyEditor, replanningEditor, riskEditor, travelEditor } from "./rules.js";
import { nearestTo, readHours, readTime, readTimeOfDay, timeField, timeOfDayField } from "./times.js";

/** Four hours of the sun's way, which is more than any zone is off. */
const FAR_DEGREES = 60;

/** What a new round starts with. Its costs are money, and it spares riders detours, waits and changes of vehicle. */
export const USUAL_SETUP = {
  vehicles: [USUAL_TYPE],
  policy: {
    cost_per_min: 0,
    cost_per_km: 0.4,
    extra_ride_cost_per_min: 0.1,
    max_wait_min: 5,
    move_cost: 5,
    promise_before_min: 5,
    promise_after_min: 10,
    offer_within_min: 60,
    service_min: 2,
    ride_factor: 1.5,
    ride_extra_min: 15,
    no_show_wait_min: 5,
    late_cancel_min: 120,
  },
  travel: { speed_kmh: 30 },
  replanning: { when_stale: true },
  risk: { model: "tight", violation_probability: 0.05 },
};

/** `hours()` gives the wall times of the round's start and end as they stand in the form. A new round has no `day`. */
export function setupEditor(round, hours, day) {
  function timeEditor(label, moment, attributes) {
    if (day?.clock.needsDay)
      return inputEditor(timeField(day, label, null, moment, attributes), moment, (input) =>
        readTime(day, input),
      );
    const element = timeOfDayField(label, null, moment && day.clock.timeOfDay(moment), attributes);
    return inputEditor(
      element,
      moment,
      (input) => readTimeOfDay(input) && nearestTo(hours(), readTimeOfDay(input)),
    );
  }

  const editors = {
    vehicles: fleetEditor(round.vehicles, timeEditor, day ? placesOf(round) : []),
    replanning: replanningEditor(round.replanning),
    policy: policyEditor(round.policy),
    risk: riskEditor(round.risk),
    ...(!day && { travel: travelEditor(round.travel) }),
  };
  const { vehicles, replanning, policy, risk, travel } = editors;
  const rules = h(
    "details",
    h("summary", "Promises, comfort and costs"),
    h("div.stack", policy.element, travel?.element, settings.detail && risk.element),
  );
  return {
    element: [vehicles.element, replanning.element, rules],
    read: () =>
      Object.fromEntries(Object.entries(editors).map(([name, editor]) => [name, editor.read(name)])),
  };
}

/** A depot that is far from its time zone has usually lost the minus of its longitude. */
export function doubtfulDepots({ vehicles = [] }, timezone) {
  const now = new Date().toISOString();
  const wall = new Clock({ timezone, start: now, end: now }).wallTime(now);
  const meridian = 15 * Math.round((Date.parse(`${wall}Z`) - Date.parse(now)) / (60 * MINUTE));
  const isFar = ({ lon }) => Math.abs(((lon - meridian + 540) % 360) - 180) > FAR_DEGREES;
  const doubt = ({ lat, lon }) =>
    `The depot at ${lat}, ${lon} is far from ${timezone}. Check the time zone, and the sign of the longitude.`;
  // UTC is used anywhere.
  const depots = meridian ? vehicles.flatMap((type) => [type.start, type.end ?? type.start]) : [];
  return [...new Set(depots.filter(isFar).map(doubt))];
}

export function editRound({ address, day }, done) {
  const { round, clock } = day;
  const hours = () => {
    const { start, end } = form.elements;
    return clock.needsDay
      ? { start: start.value, end: end.value }
      : readHours(clock.wallTime(clock.start).split("T")[0], form.elements);
  };
  const setup = setupEditor(round, hours, day);

  /** Only what differs is sent, so that another dispatcher's edit of something else stands. */
  function changes(fields) {
    const parts = { name: fields.namedItem("name").value.trim(), ...setup.read() };
    const differs = ([name, value]) => stated(value) !== stated(round[name]);
    return {
      ...Object.fromEntries(Object.entries(parts).filter(differs)),
      ...([fields.start, fields.end].some(isTouched) && hours()),
    };
  }

  const form = openForm({
    title: "Hours, fleet and rules",
    action: "Save",
    wide: true,
    body: [
      fieldRow(
        field("Name", { name: "name", value: round.name, maxlength: 200 }),
        timeField(day, "Start", "start", round.start, { required: true }),
        timeField(day, "End", "end", round.end, { required: true }),
      ),
      setup.element,
    ],
    async review(fields) {
      const json = changes(fields);
      const effects = consequences(day, await tryPatch(address, json));
      const known = doubtfulDepots(round, round.timezone);
      const doubts = doubtfulDepots(json, round.timezone).filter((doubt) => !known.includes(doubt));
      return warningOf([...doubts, ...effects], "Save anyway");
    },
    async act(fields) {
      announce(day, "Saved the round.", await api.patch(address, { json: changes(fields) }));
      done?.();
    },
  });
}

const stated = (part) => JSON.stringify(part, (_, value) => value ?? undefined);

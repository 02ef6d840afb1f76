// A round's hours, fleet and rules: the fields that a new round and an edit share, and the edit itself.

import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { kmPerUnit } from "../lib/format.js";
import { settings } from "../lib/settings.js";
import { announce, consequences, tryPatch, warningOf } from "./consequences.js";
import { openForm } from "./dialog.js";
import { flagEditor, inputEditor, numberEditor, objectEditor } from "./editors.js";
import { choice, field, fieldRow, isTouched } from "./fields.js";
import { fleetEditor, USUAL_TYPE } from "./fleet.js";
import { placesOf } from "./place.js";
import { nearestTo, readHours, readTime, readTimeOfDay, timeField, timeOfDayField } from "./times.js";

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
  },
  replanning: { when_stale: true },
  risk: { model: "tight", violation_probability: 0.05 },
};
const RISK_MODELS = {
  tight: "Tight (recommended)",
  tight_independent: "Tight, independent parties",
  bounded_support: "Bounded support",
  mean_variance: "Mean and variance",
  normal: "Normal",
  histogram: "Histogram",
  deterministic: "Booked seats only",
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
  };
  const { vehicles, replanning, policy, risk } = editors;
  const rules = h(
    "details",
    h("summary", "Promises, comfort and costs"),
    h("div.stack", policy.element, settings.detail && risk.element),
  );
  return {
    element: [vehicles.element, replanning.element, rules],
    read: () =>
      Object.fromEntries(Object.entries(editors).map(([name, editor]) => [name, editor.read(name)])),
  };
}

function replanningEditor(replanning) {
  const editors = {
    when_stale: flagEditor("Plan again by itself after every change", replanning.when_stale),
    overdue_min: numberEditor(
      "Plan a pickup again when it is unreported for, minutes",
      replanning.overdue_min,
      { placeholder: "never: our drivers do not report" },
    ),
  };
  return objectEditor(replanning, editors, (parts) => fieldRow(Object.values(parts)));
}

function policyEditor(policy) {
  const { currency, distance_unit: unit } = settings;
  const entry = (name, label, options) => [
    name,
    numberEditor(label, policy[name], { required: true, ...options }),
  ];
  const editors = Object.fromEntries([
    entry("promise_before_min", "Promise from, minutes before"),
    entry("promise_after_min", "Promise until, minutes after"),
    entry("max_wait_min", "Longest wait aboard, minutes", { required: false, placeholder: "no limit" }),
    entry("cost_per_km", `Driving, ${currency} a ${unit}`, { scale: kmPerUnit() }),
    entry("extra_ride_cost_per_min", `A rider's detour, ${currency} an hour`, { scale: 60 }),
    entry("move_cost", `Moving a promised rider, ${currency}`),
  ]);
  return objectEditor(policy, editors, (parts) => [
    fieldRow(Object.values(parts).slice(0, 3)),
    fieldRow(Object.values(parts).slice(3)),
    h(
      "p.muted",
      "Nobody pays the last two. A plan makes a detour, or moves a rider to another vehicle, only to save more than that.",
    ),
  ]);
}

function riskEditor(risk) {
  const editors = {
    violation_probability: numberEditor("Seat risk limit ψ, in %", risk.violation_probability, {
      scale: 100,
      min: 0.01,
      max: 50,
      required: true,
    }),
    model: inputEditor(
      choice("Risk model", { value: risk.model }, Object.entries(RISK_MODELS)),
      risk.model,
      (select) => select.value,
    ),
  };
  return objectEditor(risk, editors, (parts) => fieldRow(Object.values(parts)));
}

export function editRound({ address, day }) {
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
    review: async (fields) =>
      warningOf(consequences(day, await tryPatch(address, changes(fields))), "Save anyway"),
    act: async (fields) =>
      announce(day, "Saved the round.", await api.patch(address, { json: changes(fields) })),
  });
}

const stated = (part) => JSON.stringify(part, (_, value) => value ?? undefined);

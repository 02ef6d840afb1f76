// Editors for what a round is planned by: its promises, its riders' comfort, its costs and its risk.

import { h } from "../lib/dom.js";
import { kmPerUnit, unitName } from "../lib/format.js";
import { settings } from "../lib/settings.js";
import { flagEditor, inputEditor, numberEditor, objectEditor } from "./editors.js";
import { choice, fieldRow } from "./fields.js";

const RISK_MODELS = {
  tight: "Tight (recommended)",
  tight_independent: "Tight, independent parties",
  bounded_support: "Bounded support",
  mean_variance: "Mean and variance",
  normal: "Normal",
  histogram: "Histogram",
  deterministic: "Booked seats only",
};

export function replanningEditor(replanning) {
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

export function policyEditor(policy) {
  const { currency } = settings;
  const entry = (name, label, options) => [
    name,
    numberEditor(label, policy[name], { required: true, ...options }),
  ];
  const editors = Object.fromEntries([
    entry("promise_before_min", "Promise from, minutes before"),
    entry("promise_after_min", "Promise until, minutes after"),
    entry("offer_within_min", "Offer other times within, minutes"),
    entry("service_min", "Time at a stop, minutes"),
    entry("ride_factor", "Longest ride, times the direct drive", { min: 1 }),
    entry("ride_extra_min", "Longest ride, plus minutes"),
    entry("max_wait_min", "Longest wait aboard, minutes", { required: false, placeholder: "no limit" }),
    entry("no_show_wait_min", "Wait for a no-show, minutes"),
    entry("late_cancel_min", "A cancellation is late within, hours", { scale: 1 / 60 }),
    entry("cost_per_km", `Driving, ${currency} a ${unitName()}`, { scale: kmPerUnit() }),
    entry("extra_ride_cost_per_min", `A rider's detour, ${currency} an hour`, { scale: 60 }),
    entry("move_cost", `Moving a promised rider, ${currency}`),
  ]);
  return objectEditor(policy, editors, (parts) => [
    fieldRow(parts.promise_before_min, parts.promise_after_min, parts.offer_within_min),
    fieldRow(parts.ride_factor, parts.ride_extra_min),
    fieldRow(parts.service_min, parts.max_wait_min),
    fieldRow(parts.no_show_wait_min, parts.late_cancel_min),
    fieldRow(parts.cost_per_km, parts.extra_ride_cost_per_min, parts.move_cost),
    h(
      "p.muted",
      "Nobody pays the last two. A plan makes a detour, or moves a rider to another vehicle, only to save more than that.",
    ),
  ]);
}

export function riskEditor(risk) {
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

export function travelEditor(travel) {
  const label = `Average speed without a road server, ${unitName()}s an hour`;
  const speed = numberEditor(label, travel.speed_kmh, { scale: 1 / kmPerUnit(), min: 1, required: true });
  return objectEditor(travel, { speed_kmh: speed }, (parts) => parts.speed_kmh);
}

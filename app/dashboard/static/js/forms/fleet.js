// The part of a new round's form that describes its vehicles and its risk limit.

import { button, h } from "../lib/dom.js";
import { settings } from "../lib/settings.js";
import { choice, countField, field, fieldRow, positionField, readPosition } from "./fields.js";

const RISK_MODELS = [
  ["tight", "Tight (recommended)"],
  ["tight_independent", "Tight, independent parties"],
  ["bounded_support", "Bounded support"],
  ["mean_variance", "Mean and variance"],
  ["normal", "Normal"],
  ["histogram", "Histogram"],
  ["deterministic", "Booked seats only"],
];

export function fleetFields() {
  const types = h("div", typeFields(0));
  const remove = button("Remove the last type", () => resize(() => types.lastChild.remove()), {
    hidden: true,
  });
  const add = button("Add a vehicle type", () =>
    resize(() => types.append(typeFields(types.children.length))),
  );

  function resize(change) {
    change();
    remove.hidden = types.children.length === 1;
    types.lastChild.querySelector("input").focus();
  }

  const percentage = { type: "number", value: 5, min: 0.01, max: 50, step: "any", required: true };
  return h(
    "fieldset",
    h("legend", "Fleet"),
    fieldRow(positionField("Depot", { name: "vehicles[0].start", required: true })),
    types,
    h("div.actions", add, remove),
    h(
      "div",
      { hidden: !settings.detail },
      fieldRow(
        field(
          "Seat risk limit ψ, in %",
          { name: "risk.violation_probability", ...percentage },
          "The chance of too few seats at a stop.",
        ),
        choice("Risk model", { name: "risk.model" }, RISK_MODELS),
      ),
    ),
  );
}

function typeFields(index) {
  const name = (part) => `vehicles[${index}].${part}`;
  return fieldRow(
    field("Type", { name: name("id"), value: index ? "" : "van", maxlength: 200, required: true }),
    countField("Vehicles", name("count"), index ? 1 : 4, { min: 1, max: 1000 }),
    countField("Seats", name("seats"), 8),
    countField("Wheelchairs", name("wheelchairs"), 1),
    field("Cost if used", {
      name: name("fixed_cost"),
      type: "number",
      value: 30,
      min: 0,
      step: "any",
      required: true,
      title: "A minute of driving costs 1.",
    }),
  );
}

export function readFleet(fields) {
  const start = { ...readPosition(fields["vehicles[0].start"]), label: "Depot" };
  const vehicles = [];
  const input = (part) => fields[`vehicles[${vehicles.length}].${part}`];
  while (input("id")) {
    const numbers = ["count", "seats", "wheelchairs", "fixed_cost"].map((part) => [
      part,
      input(part).valueAsNumber,
    ]);
    vehicles.push({ id: input("id").value.trim(), start, ...Object.fromEntries(numbers) });
  }
  const psi = fields["risk.violation_probability"].valueAsNumber / 100;
  return { vehicles, risk: { model: fields["risk.model"].value, violation_probability: psi } };
}

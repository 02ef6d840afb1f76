// Labelled inputs, and reading what was typed into them.

import { ApiError } from "../lib/api.js";
import { h } from "../lib/dom.js";

export const labelled = (label, control, hint) =>
  h("label.field", h("span", label), control, hint && h("small", hint));

export const field = (label, attributes, hint) =>
  labelled(label, h("input", { autocomplete: "off", ...attributes }), hint);

export const countField = (label, name, value, { min = 0, max = 100 } = {}) =>
  field(label, { name, value, min, max, type: "number", required: true });

export const checkbox = (label, attributes) =>
  h("label.check", h("input", { type: "checkbox", ...attributes }), label);

/** `options` are [value, text] pairs. */
export const choice = (label, { value: chosen, ...attributes }, options) =>
  labelled(
    label,
    h(
      "select",
      attributes,
      options.map(([value, text]) => h("option", { value, selected: value === chosen }, text)),
    ),
  );

export const suggestions = (id, values) =>
  h(
    "datalist",
    { id },
    values.map((value) => h("option", { value })),
  );

export const fieldRow = (...fields) => h("div.field-row", fields);

/** A rider in a wheelchair takes no seat, so the first wheelchair replaces the one seat that is there by default. */
export function partyFields({ load, wheelchairs }) {
  const fields = [
    countField("Seats", "load", load.booked),
    countField("Wheelchairs", "wheelchairs", wheelchairs),
  ];
  const [seats, chairs] = fields.map((label) => label.control);
  let typed = false;
  seats.addEventListener("input", () => (typed = true));
  chairs.addEventListener("input", () => {
    const alone = Number(seats.defaultValue) + Number(chairs.defaultValue) === 1;
    if (alone && !typed) seats.value = chairs.valueAsNumber > 0 ? 0 : 1;
  });
  return fields;
}

export function readParty(fields) {
  const [load, wheelchairs] = [fields.load.valueAsNumber, fields.wheelchairs.valueAsNumber];
  if (!load && !wheelchairs) throw refusal("load", "needs a seat or a wheelchair");
  return { load, wheelchairs, needs: readNames(fields.needs) };
}

export const needsField = (needs) =>
  field("Needs", { name: "needs", value: needs.join(", "), placeholder: "such as lift" });

export const isTouched = (input) =>
  input.type === "select-one"
    ? !input.selectedOptions[0].defaultSelected
    : input.value !== input.defaultValue || input.checked !== input.defaultChecked;

/** Names with commas between them. */
export const readNames = (input) =>
  input.value
    .split(",")
    .map((name) => name.trim())
    .filter(Boolean);

/** Sets an input as typing would, so that its form hears of it. */
export function setValue(input, value) {
  input.value = value;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/** An error that a form shows as it shows the service's. */
export const refusal = (place, cause) => new ApiError(422, cause, [{ place, cause }]);

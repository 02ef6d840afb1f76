// Labelled inputs, and reading what was typed into them.

import { ApiError } from "../lib/api.js";
import { h } from "../lib/dom.js";

const POSITION = /^\(?\s*([-+]?\d+(?:\.\d+)?)\s*[,;\s]\s*([-+]?\d+(?:\.\d+)?)\s*\)?$/;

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

/** One field for both numbers, because that is how a map hands them to the clipboard. */
export const positionField = (label, attributes) =>
  field(label, { placeholder: "latitude, longitude", ...attributes });

export function readPosition(input) {
  const [, lat, lon] = input.value.trim().match(POSITION) ?? [];
  if (lat === undefined)
    throw refusal(input.name, "needs a latitude and a longitude, such as 41.8871, -87.7744");
  if (Math.abs(lat) > 90 || Math.abs(lon) > 180)
    throw refusal(input.name, "a latitude is at most 90, and a longitude 180");
  return { lat: Number(lat), lon: Number(lon) };
}

/** An error that a form shows as it shows the service's. */
export const refusal = (place, cause) => new ApiError(422, cause, [{ place, cause }]);

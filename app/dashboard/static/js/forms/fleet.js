// The vehicle types of a round: their cabins, their depots, and their drivers' shifts, breaks and pay.

import { h } from "../lib/dom.js";
import { settings } from "../lib/settings.js";
import { countEditor, inputEditor, listEditor, numberEditor, objectEditor, textEditor } from "./editors.js";
import { field, fieldRow, readNames } from "./fields.js";
import { placeField } from "./place.js";

/** A duty of at most ten hours, with half an hour off after five. */
export const USUAL_TYPE = {
  id: "van",
  count: 4,
  seats: 8,
  wheelchairs: 1,
  layouts: [],
  features: [],
  max_duration_min: 600,
  breaks: [],
  max_work_min: 300,
  break_min: 30,
  fixed_cost: 20,
  cost_per_duty_min: 25 / 60,
};
const HOURS = { scale: 1 / 60, placeholder: "no limit" };

/** `timeEditor(label, moment, attributes)` edits a time in the round. `known` are places to choose a depot from. */
export function fleetEditor(types, timeEditor, known) {
  const blank = (count) => ({ ...USUAL_TYPE, id: `van${count + 1}`, count: 1, start: types[0]?.start });
  const edit = (type, remove) => typeEditor(type, remove, timeEditor, known);
  return listEditor(types, edit, { noun: "vehicle type", blank, least: 1 });
}

function typeEditor(type, remove, timeEditor, known) {
  const editors = {
    id: textEditor("Type", type.id, { required: true }),
    count: countEditor("Vehicles", type.count, { max: 1000 }),
    seats: countEditor("Seats", type.seats),
    wheelchairs: countEditor("Wheelchairs", type.wheelchairs),
    start: depotEditor("Depot", type.start, { known }),
    end: depotEditor("Ends at, if not at its depot", type.end, { known, required: false }),
    available_from: timeEditor("Shift from", type.available_from, { placeholder: "round's start" }),
    available_until: timeEditor("Shift until", type.available_until, { placeholder: "round's end" }),
    max_duration_min: numberEditor("Longest duty, hours", type.max_duration_min, HOURS),
    max_work_min: numberEditor("Break after, hours", type.max_work_min, HOURS),
    break_min: numberEditor("Lasting, minutes", type.break_min, { min: 1, required: true }),
    breaks: listEditor(type.breaks, (item, button) => breakEditor(item, button, timeEditor), {
      noun: "break at a set time",
      blank: () => ({ duration_min: 30 }),
    }),
    cost_per_duty_min: numberEditor(`Pay an hour, ${settings.currency}`, type.cost_per_duty_min, {
      scale: 60,
      required: true,
    }),
    fixed_cost: numberEditor(`Cost if used, ${settings.currency}`, type.fixed_cost, { required: true }),
    layouts: listEditor(type.layouts, layoutEditor, { noun: "layout", blank: () => ({}) }),
    features: inputEditor(
      field("Features", { value: type.features.join(", "), placeholder: "such as lift" }),
      type.features,
      readNames,
    ),
  };
  const section = (title, ...content) => h("details", h("summary", title), h("div.stack", content));
  return objectEditor(type, editors, (part) =>
    h(
      "fieldset",
      h("legend", "Vehicle type"),
      fieldRow(part.id, part.count, part.seats, part.wheelchairs, remove),
      part.start,
      section(
        "Shift, breaks and pay",
        fieldRow(part.available_from, part.available_until, part.max_duration_min),
        fieldRow(part.max_work_min, part.break_min),
        part.breaks,
        fieldRow(part.cost_per_duty_min, part.fixed_cost),
        part.end,
      ),
      section(
        "Folding seats and features",
        h("p.muted", "A layout is another way to set the cabin up during the day."),
        part.layouts,
        part.features,
      ),
    ),
  );
}

function depotEditor(label, original, options) {
  const place = placeField(label, null, original, options);
  const read = (path) => {
    place.input.name = path;
    if (!place.isTouched()) return original;
    const chosen = place.read();
    return chosen && { ...original, ...chosen, label: chosen.label ?? "Depot" };
  };
  // A place on a travel matrix is a row of it, which no map can give.
  return original?.index === undefined
    ? { element: place.element, read }
    : { element: null, read: () => original };
}

function breakEditor(item, remove, timeEditor) {
  const editors = {
    earliest: timeEditor("Break starts from", item.earliest, { required: true }),
    latest: timeEditor("Break starts by", item.latest, { required: true }),
    duration_min: numberEditor("Minutes", item.duration_min, { min: 1, required: true }),
  };
  return objectEditor(item, editors, (parts) => fieldRow(Object.values(parts), remove));
}

function layoutEditor(item, remove) {
  const editors = {
    seats: countEditor("Seats in this layout", item.seats),
    wheelchairs: countEditor("Wheelchairs in this layout", item.wheelchairs),
  };
  return objectEditor(item, editors, (parts) => fieldRow(Object.values(parts), remove));
}

// The odometer, which is asked for before the first pickup and after the last stop.

import { button, h } from "../../dashboard/js/lib/dom.js";
import { distance, kmPerUnit } from "../../dashboard/js/lib/format.js";
import { settings } from "../../dashboard/js/lib/settings.js";
import { reportOdometer, toSecond } from "./taps.js";

/** The time of the reading that is being corrected. */
let correcting = null;

export function odometerForm(run) {
  const title = correcting ? "Correct the odometer" : due(run);
  if (!title) return null;
  const earlier = [...run.readings].filter(([time]) => !correcting || time < correcting).map(([, km]) => km);
  const least = Math.round((10 * Math.max(0, ...earlier)) / kmPerUnit()) / 10;
  const input = h("input", {
    id: "reading",
    type: "number",
    inputmode: "decimal",
    step: "any",
    min: least,
    max: 5e6,
    required: true,
  });
  function onsubmit(event) {
    event.preventDefault();
    const time = correcting ? toSecond(correcting) : undefined;
    correcting = null;
    reportOdometer(input.valueAsNumber * kmPerUnit(), time);
  }
  return h(
    "form.card",
    { onsubmit },
    h("label", { for: "reading" }, `${title}, in ${settings.distance_unit}`),
    input,
    h("button", "Save"),
  );
}

/** A reading in mid-run would pass for the start's, and shorten the day's distance. */
function due({ readings, reports, ahead }) {
  if (!ahead.length && reports.length) {
    const since = Math.max(...readings.keys()) - reports.at(-1).time;
    return since > 0 || (since === 0 && readings.size > 1) ? null : "Odometer at the end";
  }
  return !readings.size && reports.every(({ kind }) => kind === "arrived") ? "Odometer at the start" : null;
}

export function readingList({ readings, clock }) {
  function correct(time) {
    correcting = time;
    dispatchEvent(new Event("kept"));
    document.getElementById("reading").focus();
  }
  const row = ([time, km]) =>
    h(
      "li.row",
      `Odometer at ${clock.time(time)}: ${distance(km, 1)}`,
      button("Correct", () => correct(time)),
    );
  return readings.size > 0 && h("ul.card", [...readings].map(row));
}

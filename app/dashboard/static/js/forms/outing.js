// Where and when a rider goes, and comes back: what a phone booking and a standing order share.

import { h } from "../lib/dom.js";
import { checkbox, fieldRow, refusal } from "./fields.js";
import { placeField } from "./place.js";
import { timeOfDayField } from "./times.js";

const WILL_CALL = "will_call";

/** `readTime(input)` gives a time of day, or null. `places` are options for `placeField`. */
export function outingEditor(outing, readTime, places) {
  const willCall = outing.return_time === WILL_CALL;
  const times = [
    timeOfDayField("Pick up at", "pickup_time", outing.pickup_time),
    timeOfDayField("Or arrive by", "appointment_time", outing.appointment_time),
    timeOfDayField("Return at", "return_time", !willCall && outing.return_time, { disabled: willCall }),
  ];
  const [leaves, arrives, returns] = times.map((label) => label.control);
  const calls = checkbox("Will call to return", {
    checked: willCall,
    onchange: ({ target }) => (returns.disabled = target.checked),
  });
  const to = placeField("To", "dropoff", outing.dropoff, { ...places, onchoose: () => leaves.focus() });
  const from = placeField("From", "pickup", outing.pickup, { ...places, onchoose: () => to.input.focus() });

  function read() {
    const route = { pickup: from.read(), dropoff: to.read() };
    if (!leaves.value.trim() && !arrives.value.trim())
      throw refusal(leaves.name, "is needed, or else a time to arrive by");
    return {
      ...route,
      pickup_time: readTime(leaves),
      appointment_time: readTime(arrives),
      return_time: calls.control.checked ? WILL_CALL : readTime(returns),
    };
  }

  return { element: h("div.stack", from.element, to.element, fieldRow(times, calls)), read, from, to };
}

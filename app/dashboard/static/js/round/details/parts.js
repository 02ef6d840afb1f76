// The pieces that the details are made of.

import { button, h } from "../../lib/dom.js";
import { worded } from "../alerts.js";

export const heading = (store, ...title) =>
  h(
    "div.card-head",
    h("h2", title),
    button("×", () => store.select({}), { "aria-label": "Clear the selection" }),
  );

/** Leaves out the facts that have no value. */
export const facts = (entries) =>
  h(
    "dl.facts",
    Object.entries(entries).map(([name, value]) => (value ? [h("dt", name), h("dd", value)] : null)),
  );

export const link = (store, content, selection, key) =>
  h("button.link", { type: "button", "data-key": key, onclick: () => store.select(selection) }, content);

const unfolded = new Set();

/** Stays open or shut when the panel is drawn again. `key` tells it from the others. */
export function fold(key, summary, ...content) {
  const ontoggle = ({ target }) => (target.open ? unfolded.add(key) : unfolded.delete(key));
  return h(
    "details",
    { open: unfolded.has(key), ontoggle },
    h("summary", { "data-key": key }, summary),
    content,
  );
}

/** The troubles that `concern` a rider or a vehicle. All but the worst two are folded away. */
export function warnings(day, concern) {
  const notes = day.troubles
    .filter(concern)
    .map((trouble) => h(`p.advice.${trouble.tone}`, worded(day, trouble)));
  return [
    notes.slice(0, 2),
    notes.length > 2 && fold("warnings", `${notes.length - 2} more`, notes.slice(2)),
  ];
}

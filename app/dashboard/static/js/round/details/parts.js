// The pieces that the details are made of.

import { button, h } from "../../lib/dom.js";
import { sentence } from "../../lib/format.js";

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

/** The breaches and nearly broken limits that `concern` a rider or a vehicle. Many are folded away. */
export function warnings({ plan, atRisk }, concern) {
  const notes = (items, tone) =>
    items.filter(concern).map(({ detail }) => h(`p.advice.${tone}`, sentence(detail)));
  const all = [...notes(plan?.breaches ?? [], "bad"), ...notes(atRisk, "warn")];
  return all.length > 2
    ? h("details", h("summary.over", `${all.length} limits are broken, or nearly`), all)
    : all;
}

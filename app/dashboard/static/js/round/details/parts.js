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

/** The breaches, and the limits that are nearly broken, that `concern` a rider or a vehicle. */
export const warnings = ({ plan, atRisk }, concern) => [
  (plan?.breaches ?? []).filter(concern).map(({ detail }) => h("p.advice.bad", sentence(detail))),
  atRisk
    .filter((limit) => concern(limit) && limit.slack_min >= 0)
    .map(({ detail }) => h("p.advice.warn", sentence(detail))),
];

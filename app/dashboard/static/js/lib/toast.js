// Short messages about what an action did.

import { button, h } from "./dom.js";

const SHOWN_MS = 6000;

/** One with `notes`, an `action` (a label and a function) or a failure stays until it is dismissed or the next takes its place. */
export function toast(message, { notes = [], failed = false, action } = {}) {
  async function act() {
    element.remove();
    await action[1]();
  }

  const element = h(
    "div.toast",
    { class: failed && "failed" },
    h(
      "div",
      h("strong", message),
      notes.map((note) => h("p", note)),
    ),
    action && button(action[0], reporting(act), { class: "action" }),
    button("×", () => element.remove(), { "aria-label": "Dismiss" }),
  );
  document.getElementById("toasts").replaceChildren(element);
  if (!failed && !notes.length && !action) setTimeout(() => element.remove(), SHOWN_MS);
}

export const clearToasts = () => document.getElementById("toasts").replaceChildren();

/** For an action that has no form to show its error in. */
export const reporting = (action) => () => action().catch((error) => toast(error.message, { failed: true }));

// Lets the map or the timeline take the other's room as well.

import { button } from "../lib/dom.js";

export function enlargeButton(view) {
  const toggle = button("Enlarge", onclick, {
    "aria-label": `Enlarge the ${view}`,
    "aria-pressed": "false",
    class: "enlarge",
  });

  function onclick() {
    toggle.ariaPressed = toggle.closest(".round").classList.toggle(`large-${view}`);
  }

  return toggle;
}

// The rest of the run. A tap on a stop brings it up out of turn.

import { button, h } from "../../dashboard/js/lib/dom.js";
import { counted, placeName, stopName } from "../../dashboard/js/lib/format.js";
import { choose, current } from "./next.js";
import { keyOf } from "./run.js";
import { nameOf } from "./taps.js";

export function stopLists(run) {
  const shown = current(run);
  const list = (title, items) =>
    items.some((item) => item !== shown) &&
    h(
      "section.card",
      { "aria-label": title },
      h("h2", title),
      h(
        "ol",
        items.map((item) => item !== shown && h("li", entry(run, item))),
      ),
    );
  const { reports, clock } = run;
  return [
    list("Later", run.ahead),
    list("Passed without a report", run.passed),
    reports.length > 0 &&
      h(
        "details.card",
        h("summary", counted(reports.length, "report")),
        h(
          "ol",
          reports.map(({ time, label }) => h("li.entry", h("b", clock.time(time)), label)),
        ),
      ),
  ];
}

function entry({ clock }, item) {
  const time = h("b", clock.time(item.time));
  if (item.kind === "break") return h("p.entry", time, `Break until ${clock.time(item.until)}`);
  const chairs = item.wheelchairs > 0 && ` · ${counted(item.wheelchairs, "wheelchair")}`;
  const what = h(
    "span",
    `${stopName(item.kind)}: ${nameOf(item)}`,
    h("small", placeName(item.place), chairs),
  );
  return button([time, what], () => choose(item), { class: "entry", "data-key": keyOf(item) });
}

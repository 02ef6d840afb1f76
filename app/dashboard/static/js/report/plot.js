// Stacked columns. They are plain boxes, so they follow the page's width and their text keeps its size.

import { h } from "../lib/dom.js";
import { number } from "../lib/format.js";

const MOST_TICKS = 5;

/** Each of `columns` has a `name`, a short `tick`, and a `row` of figures unless it is empty. */
export function plot(title, series, columns) {
  const total = ({ row }) => series.reduce((sum, [key]) => sum + (row?.[key] ?? 0), 0);
  const highest = columns.reduce((best, column) => (total(column) > total(best) ? column : best));
  const levels = gridLevels(total(highest));
  const every = Math.ceil(columns.length / MOST_TICKS);

  const stack = ({ name, tick, row }, i) =>
    h(
      "div.stacked",
      { title: row && [name, ...series.map(([key, label]) => `${label}: ${amount(row[key])}`)].join("\n") },
      series.map(([key, , tone]) => row?.[key] > 0 && h(`i.fill-${tone}`, { "--share": row[key] / levels.at(-1) })),
      i % every === 0 && h("span", tick),
    );

  const label = `${title}: at most ${amount(total(highest))}, for ${highest.name}. The table below has every value.`;
  const legend = series.map(([, name, tone]) => h("li", h(`span.swatch.fill-${tone}`), name));
  return h(
    "figure.plot",
    h("figcaption", h("h3", title), series.length > 1 && h("ul.legend", legend)),
    h(
      "div.canvas",
      { role: "img", "aria-label": label },
      levels.map((level) => h("div.level", { "--share": level / levels.at(-1) }, h("span", number(level)))),
      columns.map(stack),
    ),
  );
}

const amount = (value) => number(value, Number.isInteger(value) ? 0 : 2);

/** Round whole numbers from 0, of which the last is at least `most`. */
function gridLevels(most) {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(most / 4)));
  const step = unit * [1, 2, 5, 10].find((factor) => 4 * factor * unit >= most);
  return Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, i) => i * step);
}

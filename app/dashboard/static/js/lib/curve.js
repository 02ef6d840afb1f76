// The best plan's cost and the proven bound, closing in on each other during a solve.

import { clamp, svg } from "./dom.js";
import { cost, number } from "./format.js";

const LABELS_WIDTH = 104;
const LINE_HEIGHT = 13;

/** `points` hold `seconds`, `objective` and `bound`. Time runs to `limit`, or to the last of them. */
export function curve(points, { width, height, limit = 0, labelled = false }) {
  const last = points.at(-1);
  const right = width - (labelled ? LABELS_WIDTH : 2);
  const bottom = height - (labelled ? LINE_HEIGHT + 3 : 2);
  const seconds = Math.max(limit, last.seconds, 0.1);
  const [low, high] = costRange(points);
  const x = (point) => 1 + ((right - 1) * point.seconds) / seconds;
  const y = (value) => bottom - 3 - (bottom - 9) * clamp((value - low) / (high - low), 0, 1);
  const steps = (field) =>
    points
      .filter((point) => point[field] !== null)
      .map((point, i) => (i ? `H${x(point)}V${y(point[field])}` : `M${x(point)} ${y(point[field])}h1`))
      .join("");
  const planY = clamp(y(last.objective), 6, bottom - LINE_HEIGHT);
  const boundY = Math.max(y(last.bound ?? low), planY + LINE_HEIGHT);
  const boundText = last.bound === null ? "No bound yet" : `Bound ${cost(last.bound)}`;
  const summary = `Best plan ${cost(last.objective)} after ${number(last.seconds)} s. ${boundText}`;
  return svg(
    "svg.curve",
    { width, height, role: "img", "aria-label": summary },
    svg("path.axis", { d: `M1 0V${bottom}H${right}` }),
    svg("path.bound", { d: steps("bound") }),
    svg("path.best", { d: steps("objective") }),
    labelled && [
      svg("text.best", { x: right + 6, y: planY + 4 }, `Plan ${cost(last.objective)}`),
      svg("text.bound", { x: right + 6, y: boundY + 4 }, boundText),
      svg("text", { x: 0, y: height - 2 }, "0"),
      svg(
        "text",
        { x: right, y: height - 2, "text-anchor": "end" },
        `${number(seconds, seconds < 10 ? 1 : 0)} s`,
      ),
    ],
  );
}

/** Cuts off the first plans and bounds, which can be so poor that the rest would look flat. */
function costRange(points) {
  const { objective, bound } = points.at(-1);
  const reach = Math.max(objective - (bound ?? objective), 0.2 * objective, 1);
  const values = points.flatMap((point) => [point.objective, point.bound ?? objective]);
  const low = Math.max(Math.min(...values), (bound ?? objective) - reach);
  const high = Math.min(Math.max(...values), objective + reach);
  return high - low > 1e-6 ? [low, high] : [low - 1, high + 1];
}

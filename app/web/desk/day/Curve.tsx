// The best plan's cost and the proven bound, closing in on each other during a solve.

import type { Output } from "../../shared/api";
import { number } from "../../shared/format";
import { clamp } from "../core/numbers";
import { cost } from "./marks";

type Point = Output<"ProgressPoint">;

const LABELS_WIDTH = 104;
const LINE_HEIGHT = 13;

interface Props {
  points: Point[];
  width: number;
  height: number;
  /** In seconds. Time runs to this, or to the last point. */
  limit: number | null;
  labelled?: boolean;
}

export function Curve({ points, width, height, limit, labelled }: Props) {
  const last = points.at(-1);
  if (!last) return null;
  const right = width - (labelled ? LABELS_WIDTH : 2);
  const bottom = height - (labelled ? LINE_HEIGHT + 3 : 2);
  const seconds = Math.max(limit ?? 0, last.seconds, 0.1);
  const [low, high] = costRange(points, last);
  const x = (point: Point) => 1 + ((right - 1) * point.seconds) / seconds;
  const y = (value: number) => bottom - 3 - (bottom - 9) * clamp((value - low) / (high - low), 0, 1);
  const steps = (field: "objective" | "bound") =>
    points
      .filter((point) => point[field] !== null)
      .map((point, i) =>
        i ? `H${x(point)}V${y(point[field] ?? 0)}` : `M${x(point)} ${y(point[field] ?? 0)}h1`,
      )
      .join("");
  const planY = clamp(y(last.objective), 6, bottom - LINE_HEIGHT);
  const boundY = Math.max(y(last.bound ?? low), planY + LINE_HEIGHT);
  const boundText = last.bound === null ? "No bound yet" : `Bound ${cost(last.bound)}`;
  const summary = `Best plan ${cost(last.objective)} after ${number(last.seconds)} s. ${boundText}`;
  return (
    <svg class="curve" width={width} height={height} role="img" aria-label={summary}>
      <path class="axis" d={`M1 0V${bottom}H${right}`} />
      <path class="bound" d={steps("bound")} />
      <path class="best" d={steps("objective")} />
      {labelled && (
        <>
          <text class="best" x={right + 6} y={planY + 4}>
            Plan {cost(last.objective)}
          </text>
          <text class="bound" x={right + 6} y={boundY + 4}>
            {boundText}
          </text>
          <text y={height - 2}>0</text>
          <text x={right} y={height - 2} text-anchor="end">
            {number(seconds, seconds < 10 ? 1 : 0)} s
          </text>
        </>
      )}
    </svg>
  );
}

/** Cuts off the first plans and bounds, which can be so poor that the rest would look flat. */
function costRange(points: Point[], { objective, bound }: Point): [number, number] {
  const reach = Math.max(objective - (bound ?? objective), 0.2 * objective, 1);
  const values = points.flatMap((point) => [point.objective, point.bound ?? objective]);
  const low = Math.max(Math.min(...values), (bound ?? objective) - reach);
  const high = Math.min(Math.max(...values), objective + reach);
  return high - low > 1e-6 ? [low, high] : [low - 1, high + 1];
}

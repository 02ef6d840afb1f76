// Stacked columns. They are plain boxes, so they follow the page's width and their text keeps its size.

import type { Output } from "../../shared/api";
import { number } from "../../shared/format";
import { sum } from "../core/numbers";
import { Legend } from "../ui/parts";

const MOST_TICKS = 5;

export type Figures = Omit<Output<"HourFigures">, "hour">;
export type Series<Row = Figures> = [figure: keyof Row, name: string, tone: string];

export interface Column<Row = Figures> {
  name: string;
  /** A shorter name, for the axis. */
  tick: string;
  href?: string;
  row?: Row;
}

export function Plot<Row>(props: { title: string; series: Series<Row>[]; columns: Column<Row>[] }) {
  const { title, series, columns } = props;
  const value = ({ row }: Column<Row>, [figure]: Series<Row>) => Number(row?.[figure] ?? 0);
  const total = (column: Column<Row>) => sum(series, (each) => value(column, each));
  const highest = columns.reduce((best, column) => (total(column) > total(best) ? column : best));
  const levels = gridLevels(total(highest));
  const share = (height: number) => ({ "--share": height / Math.max(...levels) });
  const every = Math.ceil(columns.length / MOST_TICKS);
  const tip = (column: Column<Row>) =>
    [column.name, ...series.map((each) => `${each[1]}: ${amount(value(column, each))}`)].join("\n");
  const label = `${title}: at most ${amount(total(highest))}, for ${highest.name}. The table below has every value.`;
  return (
    <figure class="plot">
      <figcaption>
        <h3>{title}</h3>
        {series.length > 1 && (
          <Legend entries={Object.fromEntries(series.map(([, name, tone]) => [`fill-${tone}`, name]))} />
        )}
      </figcaption>
      <div class="canvas" role="img" aria-label={label}>
        {levels.map((level) => (
          <div class="level" style={share(level)}>
            <span>{number(level)}</span>
          </div>
        ))}
        {columns.map((column, i) => (
          <div class="stacked" title={column.row && tip(column)}>
            {series.map(
              (each) =>
                value(column, each) > 0 && <i class={`fill-${each[2]}`} style={share(value(column, each))} />,
            )}
            {i % every === 0 && <span>{column.tick}</span>}
          </div>
        ))}
      </div>
    </figure>
  );
}

const amount = (value: number) => number(value, Number.isInteger(value) ? 0 : 2);

/** Round whole numbers from 0, of which the last is at least `most`. */
function gridLevels(most: number) {
  const unit = 10 ** Math.max(0, Math.floor(Math.log10(most / 4)));
  const step = unit * ([1, 2, 5].find((factor) => 4 * factor * unit >= most) ?? 10);
  return Array.from({ length: Math.max(1, Math.ceil(most / step)) + 1 }, (_, i) => i * step);
}

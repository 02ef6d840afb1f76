// A report by day and by hour: plots, and the table behind them.

import type { Output } from "../../shared/api";
import { addDays, minutesBetween } from "../../shared/clock";
import { clockTime, dayName, money, number, percent } from "../../shared/format";
import { links } from "../core/address";
import { Fold, Table } from "../ui/parts";
import { type Column, type Figures, Plot, type Series } from "./Plot";

const PLOTS: Record<string, Series[]> = {
  Pickups: [
    ["pickups_on_time", "On time", "main"],
    ["pickups_late", "Late", "bad"],
    ["pickups_unreported", "Unreported", "faint"],
  ],
  Trips: [
    ["completed", "Completed", "main"],
    ["no_shows", "No-shows", "warn"],
    ["cancellations", "Cancellations", "faint"],
    ["denials", "Denials", "bad"],
  ],
  "Trips a revenue hour": [["trips_per_revenue_hour", "Trips a revenue hour", "main"]],
  "Vehicles at the peak": [["peak_vehicles", "Vehicles", "main"]],
};
const PUNCTUALITY = { "On time": (row: Figures) => percent(row.on_time_share) };
const CELLS: Record<string, (row: Figures) => string> = {
  ...PUNCTUALITY,
  Completed: (row) => number(row.completed),
  "No-shows": (row) => number(row.no_shows),
  Cancelled: (row) => number(row.cancellations),
  Denied: (row) => number(row.denials),
  "By taxi": (row) => number(row.referred),
  Unreported: (row) => number(row.unreported),
  "Revenue hours": (row) => number(row.revenue_hours, 1),
  "Trips an hour": (row) => number(row.trips_per_revenue_hour, 2),
  Vehicles: (row) => number(row.peak_vehicles),
  Overflows: (row) => number(row.overflows),
};
/** An hour has no forecast or cost of its own. */
const DAY_CELLS = {
  ...PUNCTUALITY,
  Forecast: (row: Figures) => percent((row as Output<"DayFigures">).expected_on_time),
  "Cost a trip": (row: Figures) => money((row as Output<"DayFigures">).cost_per_trip, 2),
  ...CELLS,
};
/** Beyond this, dates without a round get no column of their own. */
const MOST_DAYS = 800;

export const Breakdowns = ({
  report: { by_day: days, by_hour: hours },
}: {
  report: Output<"ServiceReport">;
}) => (
  <>
    {days.length > 1 && (
      <Breakdown title="By day" heading="Date" columns={dayColumns(days)} cells={DAY_CELLS} />
    )}
    {hours.length > 0 && (
      <Breakdown title="By hour" heading="Hour" columns={hourColumns(hours)} cells={CELLS} />
    )}
  </>
);

function dayColumns(days: Output<"DayFigures">[]): Column[] {
  const rows = new Map(days.map((row) => [row.date, row]));
  const [first = "", last = ""] = [days[0]?.date, days.at(-1)?.date];
  const length = 1 + minutesBetween(first, last) / (24 * 60);
  const dates = length > MOST_DAYS ? [...rows.keys()] : Array.from({ length }, (_, i) => addDays(first, i));
  return dates.map((date) => ({
    name: dayName(date),
    tick: dayName(date).split(" ").slice(1, 3).join(" "),
    href: links.report(date, date),
    row: rows.get(date),
  }));
}

function hourColumns(hours: Output<"HourFigures">[]): Column[] {
  const [first = 0, last = 0] = [hours[0]?.hour, hours.at(-1)?.hour];
  return Array.from({ length: last - first + 1 }, (_, i) => {
    const name = clockTime(`${String(first + i).padStart(2, "0")}:00`);
    return { name, tick: name.replace(":00 ", " "), row: hours.find((row) => row.hour === first + i) };
  });
}

interface Props {
  title: string;
  heading: string;
  columns: Column[];
  cells: typeof CELLS;
}

const Breakdown = ({ title, heading, columns, cells }: Props) => (
  <section class="card breakdown" aria-label={title}>
    <h2>{title}</h2>
    <div class="plots">
      {Object.entries(PLOTS).map(([name, series]) => (
        <Plot title={name} series={series} columns={columns} />
      ))}
    </div>
    <Fold summary="As a table">
      <div class="wide-table" tabIndex={0}>
        <Table columns={[heading, ...Object.keys(cells).map((name) => ({ number: name }))]}>
          {columns.map(
            ({ name, href, row }) =>
              row && (
                <tr>
                  <th scope="row">{href ? <a href={href}>{name}</a> : name}</th>
                  {Object.values(cells).map((cell) => (
                    <td class="number">{cell(row)}</td>
                  ))}
                </tr>
              ),
          )}
        </Table>
      </div>
    </Fold>
  </section>
);

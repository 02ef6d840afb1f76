// A report by day and by hour: plots, and the table behind them.

import { nextDate } from "../lib/clock.js";
import { h, numeric, table } from "../lib/dom.js";
import { clockTime, dayName, number, percent } from "../lib/format.js";
import { plot } from "./plot.js";

/** Each series is a figure, its name and its tone. */
const PLOTS = {
  Trips: [
    ["completed", "Completed", "main"],
    ["no_shows", "No-shows", "warn"],
    ["cancellations", "Cancellations", "faint"],
    ["denials", "Denials", "bad"],
  ],
  Pickups: [
    ["pickups_on_time", "On time", "main"],
    ["pickups_late", "Late", "bad"],
    ["pickups_unreported", "Unreported", "faint"],
  ],
  "Trips a revenue hour": [["trips_per_revenue_hour", "Trips a revenue hour", "main"]],
  "Vehicles at the peak": [["peak_vehicles", "Vehicles", "main"]],
};
const COLUMNS = {
  Completed: (row) => number(row.completed),
  "No-shows": (row) => number(row.no_shows),
  Cancelled: (row) => number(row.cancellations),
  Denied: (row) => number(row.denials),
  Unreported: (row) => number(row.unreported),
  "On time": (row) => percent(row.on_time_share),
  "Revenue hours": (row) => number(row.revenue_hours, 1),
  "Trips an hour": (row) => number(row.trips_per_revenue_hour, 2),
  Vehicles: (row) => number(row.peak_vehicles),
  Overflows: (row) => number(row.overflows),
};
/** Beyond this, dates without a round get no column of their own. */
const MOST_DAYS = 800;

export const breakdowns = ({ by_day: days, by_hour: hours }) => [
  days.length > 1 && breakdown("By day", "Date", dayColumns(days)),
  hours.length > 0 && breakdown("By hour", "Hour", hourColumns(hours)),
];

function dayColumns(days) {
  const rows = new Map(days.map((row) => [row.date, row]));
  const dates = [days[0].date];
  while (dates.at(-1) < days.at(-1).date && dates.length <= MOST_DAYS) dates.push(nextDate(dates.at(-1)));
  return (dates.length > MOST_DAYS ? [...rows.keys()] : dates).map((date) => ({
    name: dayName(date),
    tick: dayName(date).split(" ").slice(1, 3).join(" "),
    href: `#/report/${date}/${date}`,
    row: rows.get(date),
  }));
}

function hourColumns(hours) {
  const first = hours[0].hour;
  return Array.from({ length: hours.at(-1).hour - first + 1 }, (_, i) => {
    const name = clockTime(`${String(first + i).padStart(2, "0")}:00`);
    return { name, tick: name.replace(":00 ", " "), row: hours.find((row) => row.hour === first + i) };
  });
}

function breakdown(title, heading, columns) {
  const line = ({ name, href, row }) =>
    h(
      "tr",
      h("th", { scope: "row" }, href ? h("a", { href }, name) : name),
      Object.values(COLUMNS).map((cell) => h("td.number", cell(row))),
    );
  const rows = columns.filter((column) => column.row).map(line);
  return h(
    "section.card.breakdown",
    { "aria-label": title },
    h("h2", title),
    h(
      "div.plots",
      Object.entries(PLOTS).map(([name, series]) => plot(name, series, columns)),
    ),
    h(
      "details",
      h("summary", "As a table"),
      h("div", { tabindex: 0 }, table([heading, ...Object.keys(COLUMNS).map(numeric)], h("tbody", rows))),
    ),
  );
}

// What happened in one round, or on a range of dates.

import { field } from "../forms/fields.js";
import { api, download, path } from "../lib/api.js";
import { Clock } from "../lib/clock.js";
import { button, emptyState, fill, h, setTitle } from "../lib/dom.js";
import { roundName } from "../lib/format.js";
import { keepUp, showConnected, sleep } from "../lib/live.js";
import { settings } from "../lib/settings.js";
import { reporting } from "../lib/toast.js";
import { breakdowns } from "../report/breakdowns.js";
import { summary } from "../report/summary.js";

const REFRESH_MS = 30_000;
const USUAL_DAYS = 30;
const DAY = 86_400_000;
const isDate = (text) => /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text));

export async function roundReportPage(main, signal, id) {
  const address = path`rounds/${id}`;
  const status = await api.get(`${address}/status`, { signal });
  const clock = new Clock(status);
  const head = [
    h("a.button", { href: `#/${address}`, "aria-label": "Back to the round", title: "Back to the round" }, "←"),
    h("div", h("h1", `Report: ${roundName(status)}`), h("p.muted", `${clock.date} · ${clock.hours}`)),
  ];
  setTitle(`Report · ${roundName(status)}`);
  await showReport(main, signal, { head, address: `${address}/report`, query: {} });
}

export async function datesReportPage(main, signal, from, until = from) {
  const query = isDate(from) && isDate(until) ? { from, until } : await usualDates(signal);
  if (query.until < query.from) [query.from, query.until] = [query.until, query.from];
  const dateField = (label, name) =>
    field(label, { name, type: "date", value: query[name], required: true, max: "9999-12-31" });

  function onsubmit(event) {
    event.preventDefault();
    const { from, until } = event.target.elements;
    location.hash = `#/report/${from.value}/${until.value}`;
  }

  const form = h("form.dates", { onsubmit }, dateField("From", "from"), dateField("Until", "until"));
  form.append(h("button.primary", "Show"));
  setTitle("Report");
  await showReport(main, signal, { head: [h("h1", "Report"), form], address: "report", query });
}

/** The days up to today; or, if no round was stored for those, up to the newest round. */
async function usualDates(signal) {
  const upTo = (until) => {
    const from = new Date(Date.parse(until) - (USUAL_DAYS - 1) * DAY).toISOString().slice(0, 10);
    return { from, until };
  };
  const recent = upTo(new Date().toLocaleDateString("sv"));
  const { items } = await api.get("rounds", { query: { limit: USUAL_DAYS }, signal });
  const dates = items.map((status) => status.start.slice(0, 10));
  return !dates.length || dates.some((date) => recent.from <= date && date <= recent.until)
    ? recent
    : upTo(dates[0]);
}

async function showReport(main, signal, { head, address, query }) {
  const search = new URLSearchParams({ ...query, unit: settings.distance_unit });
  const save = (label, suffix) =>
    button(
      label,
      reporting(() => download(`${address}.${suffix}?${search}`, `report.${suffix}`)),
    );
  const actions = h("div.actions", save("Excel", "xlsx"), save("CSV", "csv"), button("Print", () => print()));
  const body = h("div.findings", h("p.empty", { role: "status" }, "Adding up…"));
  let shown;
  fill(main, h("div.page.report", h("div.page-head", head, actions), body));

  await keepUp(signal, async (signal) => {
    const report = await api.get(address, { query, signal });
    showConnected(true);
    if (shown !== (shown = JSON.stringify(report))) {
      const open = [...body.querySelectorAll("details")].map((table) => table.open);
      fill(body, report.rounds ? [summary(report), breakdowns(report)] : noRounds());
      body.querySelectorAll("details").forEach((table, i) => (table.open = open[i]));
    }
    await sleep(REFRESH_MS);
  });
}

const noRounds = () => emptyState("No rounds on these dates", "Choose other dates. An erased round is not counted.");

// What happened in one round, or on a range of dates.

import type { ComponentChildren, ComponentProps } from "preact";
import type { Output } from "../../shared/api";
import { addDays, Clock } from "../../shared/clock";
import { settings } from "../../shared/settings";
import { go, links, useTitle } from "../core/address";
import { download } from "../core/download";
import { useLive, useWindowEvent } from "../core/live";
import { api } from "../core/session";
import { roundName } from "../day/day";
import { useDraft } from "../forms/draft";
import { DateField } from "../forms/fields";
import { BackLink, Button, Empty, Loading, PageHead, type Parent } from "../ui/parts";
import { reporting } from "../ui/toast";
import { Breakdowns } from "./Breakdowns";
import { type GroupBy, Groups } from "./Groups";
import { Odometers } from "./Odometers";
import { Summary } from "./Summary";

const USUAL_DAYS = 30;

interface Dates {
  from: string;
  until: string;
}

export function RoundReportPage({ id }: { id: string }) {
  const path = { round_id: id };
  const [found, reload] = useLive(
    (signal) =>
      Promise.all([
        api.get("/v1/rounds/{round_id}/status", { path, signal }),
        api.get("/v1/rounds/{round_id}/report", { path, signal }),
        // They need the road server, which the figures can do without.
        api.get("/v1/rounds/{round_id}/odometers", { path, signal }).catch(() => null),
      ]),
    [id],
  );
  useTitle(found ? `Report · ${roundName(found[0])}` : "Report");
  if (!found) return <Loading>Adding up…</Loading>;
  const [status, report, odometers] = found;
  const clock = new Clock(status);
  const title = (
    <>
      <BackLink href={links.round(id)} to="Back to the round" />
      <div>
        <h1>Report: {roundName(status)}</h1>
        <p class="muted">
          {clock.date} · {clock.hours}
        </p>
      </div>
    </>
  );
  return (
    <Report
      title={title}
      report={report}
      file={(suffix, query) => api.open(`/v1/rounds/{round_id}/report.${suffix}`, { path, query })}
      grouped={(by, signal) => api.get("/v1/rounds/{round_id}/report", { path, query: { by }, signal })}
      trips={path}
    >
      {odometers && <Odometers odometers={odometers.items} path={path} clock={clock} onChange={reload} />}
    </Report>
  );
}

export function DatesReportPage({ from = "", until = "" }: Partial<Dates>) {
  const [found] = useLive(async (signal) => {
    const [first = "", last = ""] = [from, until].sort();
    const dates = isDate(first) && isDate(last) ? { from: first, until: last } : await usualDates(signal);
    return { dates, report: await api.get("/v1/report", { query: dates, signal }) };
  }, []);
  useTitle("Report");
  if (!found) return <Loading>Adding up…</Loading>;
  const { dates, report } = found;
  const title = (
    <>
      <h1>Report</h1>
      <DatesForm dates={dates} />
    </>
  );
  return (
    <Report
      title={title}
      report={report}
      file={(suffix, query) => api.open(`/v1/report.${suffix}`, { query: { ...query, ...dates } })}
      grouped={(by, signal) => api.get("/v1/report", { query: { ...dates, by }, signal })}
      trips={dates}
    />
  );
}

const isDate = (text: string) => /^\d{4}-\d\d-\d\d$/.test(text) && !Number.isNaN(Date.parse(text));

/** The days up to today; or, if no round was stored for those, up to the newest round. */
async function usualDates(signal: AbortSignal) {
  const upTo = (until: string) => ({ from: addDays(until, 1 - USUAL_DAYS), until });
  const recent = upTo(new Date().toLocaleDateString("sv"));
  const { items } = await api.get("/v1/rounds", { query: { limit: USUAL_DAYS }, signal });
  const dates = items.map((status) => status.start.slice(0, 10));
  return !dates[0] || dates.some((date) => recent.from <= date && date <= recent.until)
    ? recent
    : upTo(dates[0]);
}

function DatesForm({ dates }: { dates: Dates }) {
  const draft = useDraft(dates);

  function onSubmit(event: Event) {
    event.preventDefault();
    go(links.report(draft.value.from, draft.value.until));
  }

  return (
    <form class="dates" onSubmit={onSubmit}>
      <DateField label="From" cell={draft.at("from")} required />
      <DateField label="Until" cell={draft.at("until")} required />
      <button type="submit" class="primary">
        Show
      </button>
    </form>
  );
}

interface Props extends Parent {
  title: ComponentChildren;
  report: Output<"ServiceReport">;
  file: (suffix: "xlsx" | "csv", query: { unit: "km" | "mi"; by?: GroupBy }) => Promise<Response>;
  grouped: ComponentProps<typeof Groups>["read"];
  trips: ComponentProps<typeof Groups>["trips"];
}

function Report({ title, report, file, grouped, trips, children }: Props) {
  const save = (suffix: "xlsx" | "csv") =>
    reporting(() => download(file(suffix, { unit: settings.value.distance_unit }), `report.${suffix}`));
  // On paper, nobody can unfold a table.
  useWindowEvent("beforeprint", () => {
    for (const table of document.querySelectorAll("details")) table.open = true;
  });
  return (
    <div class="page report">
      <PageHead title={title}>
        <Button onClick={save("xlsx")}>Excel</Button>
        <Button onClick={save("csv")}>CSV</Button>
        <Button onClick={() => print()}>Print</Button>
      </PageHead>
      {report.rounds ? (
        <div class="findings">
          <Summary report={report} />
          {children}
          <Groups
            read={grouped}
            trips={trips}
            file={(by) => file("csv", { unit: settings.value.distance_unit, by })}
          />
          <Breakdowns report={report} />
        </div>
      ) : (
        <Empty
          title="No rounds on these dates"
          advice="Choose other dates. An erased round is not counted."
        />
      )}
    </div>
  );
}

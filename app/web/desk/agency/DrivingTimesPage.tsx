// What the service has learnt from drivers' reports, and how well that foretells other drives.

import { useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { clockTime, counted, dayName, joined, number, percent } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { Check, type Maybe } from "../forms/fields";
import { Plot } from "../report/Plot";
import { Button, Empty, Facts, Fold, Loading, Note, Table } from "../ui/parts";
import { reporting, toast } from "../ui/toast";

type Fit = Output<"TemplateFit">;
type Reason = Output<"DayBehind">["reason"];

const HOURS = Array.from({ length: 24 }, (_, hour) => `${String(hour).padStart(2, "0")}:00`);
const PARTS = { weekday: "Monday to Friday", weekend: "Saturday and Sunday" } as const;
const NOT_LEARNT = {
  too_few: "Too few drives have been timed yet, so the driving times stay as they were set.",
  too_dirty:
    "The reports disagree too much to learn from, so the driving times stay as they were set. Ask drivers to report each stop as they make it.",
};
const BEHIND: Record<Reason, string> = {
  confirmed: "Confirmed, so they keep their times",
  promises: "They take the new times only if no promise breaks",
  waiting: "They follow within a minute",
};

export function DrivingTimesPage() {
  const [learnt, reload] = useLive((signal) => api.get("/v1/driving-times", { signal }), []);
  const [busy, setBusy] = useState(false);
  if (!learnt) return <Loading />;

  const learnNow = reporting(async () => {
    setBusy(true);
    const { days } = await api.post("/v1/driving-times/fit").finally(() => setBusy(false));
    toast(days ? `Learnt from ${counted(days, "day")}.` : "No drive has been timed yet.");
    reload();
  });
  const use = (enabled: boolean) =>
    reporting(() => api.put("/v1/driving-times", { body: { enabled } }).finally(reload))();
  const behind = Object.entries(BEHIND).flatMap(([reason, words]) => {
    const dates = learnt.days_behind.filter((day) => day.reason === reason).map(({ date }) => dayName(date));
    return dates.length ? `${words}: ${joined(dates, "; ")}.` : [];
  });

  return (
    <div class="findings">
      <p>
        When a day ends, the service learns from its drivers' reports how long drives and boarding really
        take.
        {learnt.days > 0 && ` It has ${counted(learnt.days, "day")} to go by.`}
      </p>
      <div class="actions">
        <Check label="Plan coming days with the learnt times" checked={learnt.enabled} onCheck={use} />
        <Button onClick={learnNow} disabled={busy}>
          {busy ? "Learning…" : "Learn now"}
        </Button>
      </div>
      {behind.length > 0 && <Note tone="plain" title="Days with earlier times" lines={behind} />}
      {learnt.templates.map((fit) => (
        <KindOfDay key={fit.template} fit={fit} />
      ))}
      {!learnt.templates.length && (
        <Empty
          title="Nothing has been learnt yet"
          advice="It takes a kind of day, and drivers who report each arrival, pickup and drop-off as they make it."
        />
      )}
    </div>
  );
}

function KindOfDay({ fit }: { fit: Fit }) {
  const { accuracy, boarding } = fit;
  const stop = (minutes: Maybe<number>, count: number) =>
    !minutes
      ? `As set, with ${counted(count, "boarding")} timed`
      : `${number(minutes, 1)} min, from ${counted(count, "boarding")}`;
  const isLearnt = accuracy.verdict === "learned";
  return (
    <section class="card" aria-label={fit.template}>
      <h2>{fit.template}</h2>
      {accuracy.verdict !== "learned" && <p class="advice warn">{NOT_LEARNT[accuracy.verdict]}</p>}
      <Facts
        facts={{
          "Drives timed": `${number(accuracy.drives)}, of which ${number(accuracy.left_out)} are too short or cannot be true`,
          "Usual error":
            isLearnt &&
            `${percent(accuracy.error)}, on drives kept out of the learning. With the times as set: ${percent(accuracy.error_before)}`,
          "Slow drives":
            isLearnt && `${percent(accuracy.beyond_90th)} passed the time that 10% are expected to pass`,
          "Time at a stop": stop(boarding.service_min, boarding.boardings),
          Wheelchair: stop(boarding.wheelchair_service_min, boarding.wheelchair_boardings),
        }}
      />
      {isLearnt && <ByHour fit={fit} />}
    </section>
  );
}

/** Each hour as the minutes of a drive that takes 20 where its factor is 1. */
function ByHour({ fit }: { fit: Fit }) {
  const parts = (["weekday", "weekend"] as const).map((part) => ({
    title: PARTS[part],
    rows: HOURS.map((_, hour) => ({ minutes: Math.round(200 * (fit[part].hourly?.[hour] ?? 1)) / 10 })),
  }));
  return (
    <>
      <div class="plots">
        {parts.map(({ title, rows }) => (
          <Plot
            title={`${title}: minutes for a 20-minute drive`}
            series={[["minutes", "Minutes", "main"]]}
            columns={HOURS.map((hour, i) => ({ name: clockTime(hour), tick: clockTime(hour), row: rows[i] }))}
          />
        ))}
      </div>
      <Fold summary="As a table">
        <Table columns={["Leaving at", ...parts.map(({ title }) => ({ number: title }))]}>
          {HOURS.map((hour, i) => (
            <tr>
              <th scope="row">{clockTime(hour)}</th>
              {parts.map(({ rows }) => (
                <td class="number">{number(rows[i]?.minutes, 1)}</td>
              ))}
            </tr>
          ))}
        </Table>
      </Fold>
    </>
  );
}

// The rest of the run, and what has been reported. A tap on a stop brings it up out of turn.

import { counted, joined, placeName, stopName } from "../../shared/format";
import { type Item, isStop, keyOf, type Run } from "../run";
import { choose, shownItem } from "./Next";
import { nameOf, reportLabel } from "./words";

export function Stops({ run }: { run: Run }) {
  const { reports, clock } = run;
  return (
    <>
      <List run={run} title="Passed without a report" items={run.passed} />
      <List run={run} title="Later" items={run.ahead} />
      {reports.length > 0 && (
        <details class="card">
          <summary>{counted(reports.length, "report")}</summary>
          <ol>
            {reports.map((report) => (
              <li key={`${report.time} ${reportLabel(report, run)}`} class="entry">
                <b>{clock.time(report.time)}</b> {reportLabel(report, run)}
              </li>
            ))}
          </ol>
        </details>
      )}
    </>
  );
}

function List({ run, title, items }: { run: Run; title: string; items: Item[] }) {
  const shown = shownItem(run);
  const others = items.filter((item) => item !== shown);
  if (!others.length) return null;
  return (
    <section class="card" aria-label={title}>
      <h2>{title}</h2>
      <ol>
        {others.map((item) => (
          <li key={keyOf(item)}>
            <Entry run={run} item={item} />
          </li>
        ))}
      </ol>
    </section>
  );
}

function Entry({ run, item }: { run: Run; item: Item }) {
  const time = <b>{run.clock.time(item.time)}</b>;
  if (!isStop(item))
    return (
      <p class="entry">
        {time} Break until {run.clock.time(item.until)}
      </p>
    );
  const where = item.held ? "No longer on your run" : placeName(item.place);
  return (
    <button type="button" class={`entry ${item.kind}`} onClick={() => choose(item)}>
      {time}{" "}
      <span>
        {`${stopName(item.kind)}: ${nameOf(item, run)}`}
        <small>
          {joined([where, item.wheelchairs > 0 && counted(item.wheelchairs, "wheelchair")], " · ")}
        </small>
      </span>
    </button>
  );
}

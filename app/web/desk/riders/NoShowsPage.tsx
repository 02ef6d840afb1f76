// Riders with a pattern of no-shows and late cancellations.

import type { Output } from "../../shared/api";
import { addDays } from "../../shared/clock";
import { dayName, joined, number, percent } from "../../shared/format";
import { links, useTitle } from "../core/address";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { today } from "../days/agency";
import { useDraft } from "../forms/draft";
import { CountField, DateField, NumberField } from "../forms/fields";
import { localTime, showTrip } from "../trips/stored";
import { BackLink, Badge, Button, Empty, Fold, Loading, PageHead, Table } from "../ui/parts";

const USUAL_DAYS = 30;
const FIGURES = ["Trips due", "No-shows", "Late cancellations", "Share", "Not counted"];

export function NoShowsPage() {
  const usual = { from: addDays(today(), 1 - USUAL_DAYS), until: today(), min_count: 3, min_share: 0.1 };
  const [draft, asked] = [useDraft(usual), useDraft(usual)];
  const [found] = useLive(
    (signal) => api.get("/v1/report/no-shows", { query: asked.value, signal }),
    [asked.value],
  );
  useTitle("No-shows");

  function onSubmit(event: Event) {
    event.preventDefault();
    asked.value = draft.value;
  }

  const title = (
    <>
      <BackLink href={links.riders} to="Back to the riders" />
      <h1>No-shows and late cancellations</h1>
    </>
  );
  return (
    <div class="page">
      <PageHead title={title} />
      <form class="dates" onSubmit={onSubmit}>
        <DateField label="From" cell={draft.at("from")} required />
        <DateField label="Until" cell={draft.at("until")} min={draft.value.from} required />
        <CountField label="At least this many" cell={draft.at("min_count")} min={1} />
        <NumberField
          label="And this % of their trips"
          cell={draft.at("min_share")}
          scale={100}
          max={100}
          required
        />
        <button type="submit" class="primary">
          Show
        </button>
      </form>
      <p class="muted">
        Not counted: where our van was late or left too soon, or we had none, and the rest of an outing whose
        earlier trip was lost.
      </p>
      <div class="card">
        {!found ? (
          <Loading />
        ) : found.items.length ? (
          <Table
            class="listing patterns"
            columns={["Rider", ...FIGURES.map((name) => ({ number: name })), "When"]}
          >
            {found.items.map((pattern) => (
              <PatternRow key={pattern.rider_id} pattern={pattern} />
            ))}
          </Table>
        ) : (
          <Empty title="No rider has such a pattern" advice="Choose more dates, or lower the thresholds." />
        )}
      </div>
    </div>
  );
}

function PatternRow({ pattern }: { pattern: Output<"Pattern"> }) {
  const { rider_id, name, suspended_until: suspended } = pattern;
  return (
    <tr>
      <th scope="row">
        <a href={links.rider(rider_id)}>{name ?? rider_id}</a>{" "}
        {suspended && suspended >= today() && <Badge tone="warn">Suspended</Badge>}
        <small>{pattern.phone}</small>
      </th>
      <td class="number">{number(pattern.trips)}</td>
      <td class="number">{number(pattern.no_shows)}</td>
      <td class="number">{number(pattern.late_cancellations)}</td>
      <td class="number">{percent(pattern.share)}</td>
      <td class="number">{number(pattern.excused)}</td>
      <td>
        <Fold summary={`Last on ${dayName(pattern.incidents.at(-1)?.time.slice(0, 10) ?? "")}`}>
          {pattern.incidents.map(({ trip, time, kind, reason }) => (
            <div key={trip}>
              <Button class="link" onClick={() => showTrip(trip)}>
                {dayName(time.slice(0, 10))}, {localTime(time)}
              </Button>{" "}
              {joined([kind === "no_show" ? "no-show" : "cancelled late", reason], ": ")}
            </div>
          ))}
        </Fold>
      </td>
    </tr>
  );
}

// Each provider's trips: to print or send, and to record what came of them.

import type { Output } from "../../shared/api";
import { counted, joined, money, partyOf } from "../../shared/format";
import { download } from "../core/download";
import { useLive } from "../core/live";
import { sum } from "../core/numbers";
import { api, mayEdit } from "../core/session";
import { shortDate, today } from "../days/agency";
import { useDraft } from "../forms/draft";
import { Choice, DateField, FieldRow } from "../forms/fields";
import { openForm } from "../trips/openForm";
import { localTime, RESULTS, showTrip, tripChanges } from "../trips/stored";
import { Badge, Button, Empty, Loading, PageHead, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { RecordResult } from "./Refer";

type Referred = Output<"ReferredTrip">;

/** Its address may name the date. */
export function ReferralsPage({ parts: [date = today()] }: { parts: string[] }) {
  const filter = useDraft({ from: date, until: date, provider: "" });
  const from = filter.value.from || date;
  const dates = { from, until: [from, filter.value.until || from].sort()[1] ?? from };
  const [found] = useLive(
    (signal) => api.get("/v1/referrals", { query: dates, signal }),
    [dates.from, dates.until, tripChanges.value],
  );
  const lists = [...Map.groupBy(found?.items ?? [], (trip) => trip.provider)];
  const chosen = lists.filter(([name]) => name === filter.value.provider);
  return (
    <>
      <PageHead
        title={
          <FieldRow>
            <DateField label="From" cell={filter.at("from")} />
            <DateField label="Until" cell={filter.at("until")} />
            <Choice
              label="Provider"
              cell={filter.at("provider")}
              options={[["", "All"], ...lists.map(([name]) => [name, name] as const)]}
            />
          </FieldRow>
        }
      >
        <Button disabled={!lists.length} onClick={() => print()}>
          Print
        </Button>
      </PageHead>
      {!found && <Loading />}
      {found?.items.length === 0 && (
        <Empty title="No taxi has a trip then" advice="To refer a trip, open it and choose “Send by taxi”." />
      )}
      {(chosen.length ? chosen : lists).map(([provider, trips]) => (
        <List key={provider} trips={trips} query={{ ...dates, provider }} />
      ))}
    </>
  );
}

function List({
  trips,
  query,
}: {
  trips: Referred[];
  query: { from: string; until: string; provider: string };
}) {
  const standing = trips.filter(({ state }) => state === "referred");
  const save = (route: "/v1/referrals.csv" | "/v1/referrals.xlsx") =>
    reporting(() => download(api.open(route, { query }), "referrals"));
  return (
    <section class="card referrals" aria-label={query.provider}>
      <div class="card-head">
        <h2>
          {query.provider}
          <small>
            {counted(standing.length, "trip")},{" "}
            {money(
              sum(standing, (trip) => trip.cost ?? 0),
              2,
            )}
          </small>
        </h2>
        <div class="actions">
          <Button onClick={save("/v1/referrals.xlsx")}>Excel</Button>
          <Button onClick={save("/v1/referrals.csv")}>CSV</Button>
        </div>
      </div>
      <Table
        columns={[
          "Pickup",
          "Rider",
          "From and to",
          "Party",
          { number: "Collect" },
          { number: "Cost" },
          "Result",
        ]}
      >
        {trips.map((trip) => (
          <Row key={trip.trip} trip={trip} />
        ))}
      </Table>
    </section>
  );
}

function Row({ trip }: { trip: Referred }) {
  const window = joined(
    [trip.pickup_from, trip.pickup_until].map((time) => time && localTime(time)),
    "–",
  );
  const result = trip.result && RESULTS[trip.result];
  return (
    <tr class={trip.state}>
      <td>
        {trip.will_call ? "Will call" : window}
        <small>
          {joined([shortDate(trip.date), trip.appointment && `there by ${localTime(trip.appointment)}`])}
        </small>
      </td>
      <td>
        <Button class="link" onClick={() => showTrip(trip.trip)}>
          {trip.rider_name ?? "Unnamed"}
        </Button>
        <small>{trip.phone}</small>
      </td>
      <td>
        {trip.pickup} → {trip.dropoff}
        <small>{trip.notes}</small>
      </td>
      <td>
        {partyOf(trip.passengers, trip.wheelchairs)}
        <small>{trip.needs}</small>
      </td>
      <td class="number">{trip.fare !== null && money(trip.fare, 2)}</td>
      <td class="number">{trip.cost !== null && money(trip.cost, 2)}</td>
      <td>
        {trip.state === "cancelled" ? <Badge tone="bad">Cancelled</Badge> : result}{" "}
        {trip.state === "referred" && mayEdit.value && (
          <Button class="link record-result" onClick={reporting(() => openForm(RecordResult, trip.trip))}>
            {result ? "Change" : "Record"}
          </Button>
        )}
      </td>
    </tr>
  );
}

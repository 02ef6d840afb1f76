// The riders to phone, for printing: those of a closed date, or of the change just made.

import { dayName } from "../../shared/format";
import { links, useTitle } from "../core/address";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { BackLink, Button, Empty, Loading, PageHead } from "../ui/parts";
import { TellTable } from "./TellTable";
import { lastToTell } from "./update";

export function TellPage({ date }: { date?: string }) {
  const [items] = useLive(
    async (signal) =>
      date ? (await api.get("/v1/days/{date}/to-tell", { path: { date }, signal })).items : lastToTell.value,
    [date],
  );
  const title = date ? `Riders to tell: ${dayName(date)}` : "Riders to tell";
  useTitle(title);
  if (!items) return <Loading />;
  return (
    <div class="page telling">
      <PageHead
        title={
          <>
            <BackLink href={links.month((date ?? items[0]?.date)?.slice(0, 7))} to="Calendar" />
            <h1>{title}</h1>
          </>
        }
      >
        <Button class="primary" onClick={() => print()}>
          Print
        </Button>
      </PageHead>
      <div class="card">
        {items.length ? (
          <TellTable items={items} toTick />
        ) : (
          <Empty title="Nobody is listed here" advice="A closed day in the calendar links to its own list." />
        )}
      </div>
    </div>
  );
}

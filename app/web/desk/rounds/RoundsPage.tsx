// The list of rounds, kept up to date.

import { useState } from "preact/hooks";
import { Clock } from "../../shared/clock";
import { number } from "../../shared/format";
import { settings } from "../../shared/settings";
import { address, links, useTitle } from "../core/address";
import { readPages, useLive } from "../core/live";
import { api, mayEdit } from "../core/session";
import { Curve } from "../day/Curve";
import { isActive, roundName, type Status } from "../day/day";
import { cost, gapText, StateBadges } from "../day/marks";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Empty, Loading, PageHead, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { NewRound, OpenRoundFile } from "./NewRound";

const PAGE_SIZE = 50;
const [BUSY_PAUSE_MS, PAUSE_MS] = [1000, 3000];

export function RoundsPage() {
  const [pages, setPages] = useState(1);
  const [rounds] = useLive(
    (signal) =>
      readPages((cursor) => api.get("/v1/rounds", { query: { limit: PAGE_SIZE, cursor }, signal }), pages),
    [pages],
    ({ items }) => (items.some(isActive) ? BUSY_PAUSE_MS : PAUSE_MS),
  );
  const { detail } = settings.value;
  useTitle("Rounds");

  async function newRound() {
    const page = address.value;
    const { items } = await api.get("/v1/templates");
    if (address.value === page) openDialog(<NewRound templates={items} earlier={rounds?.items ?? []} />);
  }

  return (
    <div class="page">
      <PageHead title={<h1>Rounds</h1>}>
        {mayEdit.value && (
          <>
            <Button onClick={() => openDialog(<OpenRoundFile />)}>Open a round file</Button>
            <Button class="primary" onClick={reporting(newRound)}>
              New round
            </Button>
          </>
        )}
      </PageHead>
      {!rounds ? (
        <Loading />
      ) : rounds.items.length ? (
        <div class="card">
          <Table
            class="listing"
            columns={[
              "Round",
              "When",
              "State",
              { number: "Served" },
              { number: "Vehicles" },
              detail && { number: "Cost" },
              detail && { number: "Gap" },
            ]}
          >
            {rounds.items.map((status) => (
              <Row key={status.id} status={status} />
            ))}
          </Table>
        </div>
      ) : (
        <Empty
          title="No rounds yet"
          advice={
            mayEdit.value
              ? "A round is a fleet and its bookings for a stretch of time, such as one morning. Start with “New round”."
              : "A round appears here as soon as a dispatcher creates one."
          }
        />
      )}
      {rounds?.more && <Button onClick={() => setPages(pages + 1)}>Show older rounds</Button>}
    </div>
  );
}

function Row({ status }: { status: Status }) {
  const clock = new Clock(status);
  const { detail } = settings.value;
  return (
    <tr>
      <th scope="row">
        <a href={links.round(status.id)}>{roundName(status)}</a>
      </th>
      <td>
        {clock.date}
        <small>
          {clock.hours} · {status.timezone}
        </small>
      </td>
      <td>
        <div class="state">
          {clock.isRunning && <Badge tone="busy">Running now</Badge>}
          <StateBadges status={status} />
          {detail && status.state === "solving" && <Progress status={status} />}
        </div>
      </td>
      <td class="number">
        {number(status.served)} of {number(status.request_count)}
      </td>
      <td class="number">{number(status.vehicles_used)}</td>
      {detail && <td class="number">{cost(status.objective)}</td>}
      {detail && <td class="number">{gapText(status)}</td>}
    </tr>
  );
}

/** A round that was erased this instant has no curve, and leaves the list at the next look. */
function Progress({ status }: { status: Status }) {
  const [progress] = useLive(
    (signal) =>
      api.get("/v1/rounds/{round_id}/progress", { path: { round_id: status.id }, signal }).catch(() => null),
    [],
    () => BUSY_PAUSE_MS,
  );
  return <Curve points={progress?.items ?? []} width={120} height={32} limit={status.time_limit_s} />;
}

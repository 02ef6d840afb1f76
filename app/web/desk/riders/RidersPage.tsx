// The agency's riders, and a search among them.

import { useState } from "preact/hooks";
import { partyOf, placeName } from "../../shared/format";
import { go, links, useTitle } from "../core/address";
import { readPages, useLive } from "../core/live";
import { api, mayEdit } from "../core/session";
import { openDialog } from "../ui/dialogs";
import { Button, Empty, Loading, PageHead, Table } from "../ui/parts";
import { UploadOrders, UploadRiders } from "../uploads/kinds";
import { EditRider } from "./EditRider";

const PAGE_SIZE = 50;
const HINT = "Filter by name, phone or id";

export function RidersPage() {
  const [{ q, pages }, setSearch] = useState({ q: "", pages: 1 });
  const [found, reload] = useLive(
    (signal) =>
      readPages((cursor) => api.get("/v1/riders", { query: { q, limit: PAGE_SIZE, cursor }, signal }), pages),
    [q, pages],
  );
  useTitle("Riders");
  return (
    <div class="page">
      <PageHead title={<h1>Riders</h1>}>
        <a class="button" href={links.noShows}>
          No-shows
        </a>
        {mayEdit.value && (
          <>
            <Button onClick={() => openDialog(<UploadRiders onDone={reload} />)}>Upload riders</Button>
            <Button onClick={() => openDialog(<UploadOrders />)}>Upload standing orders</Button>
          </>
        )}
        <Button
          class="primary"
          onClick={() => openDialog(<EditRider onSaved={({ id }) => go(links.rider(id))} />)}
        >
          New rider
        </Button>
      </PageHead>
      <input
        type="search"
        aria-label={HINT}
        placeholder={HINT}
        maxLength={200}
        onInput={(event) => setSearch({ q: event.currentTarget.value, pages: 1 })}
      />
      <div class="card">
        {!found ? (
          <Loading />
        ) : found.items.length ? (
          <Table class="listing" columns={["Name", "Phone", "Home", "Party"]}>
            {found.items.map((rider) => (
              <tr key={rider.id}>
                <th scope="row">
                  <a href={links.rider(rider.id)}>{rider.name}</a>
                </th>
                <td>{rider.phone}</td>
                <td>{rider.home && placeName(rider.home)}</td>
                <td>{partyOf(rider.load.booked, rider.wheelchairs)}</td>
              </tr>
            ))}
          </Table>
        ) : q ? (
          <Empty title="No rider matches" advice="Shorten the search." />
        ) : (
          <Empty
            title="No riders yet"
            advice="Add one, or upload a spreadsheet. A phone booking adds a new caller too."
          />
        )}
      </div>
      {found?.more && <Button onClick={() => setSearch({ q, pages: pages + 1 })}>Show more riders</Button>}
    </div>
  );
}

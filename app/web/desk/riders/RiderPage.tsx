// One rider's record, with their standing orders.

import { needsOf, partyOf, placeName } from "../../shared/format";
import { useTitle } from "../core/address";
import { readPages, useLive } from "../core/live";
import { api } from "../core/session";
import { Orders } from "../orders/Orders";
import { openDialog } from "../ui/dialogs";
import { Button, Facts, Loading, PageHead } from "../ui/parts";
import { reporting } from "../ui/toast";
import { EraseRider, editRider } from "./EditRider";

export function RiderPage({ id }: { id: string }) {
  const [found, reload] = useLive((signal) => readRider(id, signal), [id]);
  useTitle(found?.rider.name ?? "Rider");
  if (!found) return <Loading />;
  const { rider, places, orders } = found;

  return (
    <div class="page">
      <PageHead title={<h1>{rider.name}</h1>}>
        <Button onClick={reporting(() => editRider(id, reload))}>Edit</Button>
        <Button class="danger" onClick={() => openDialog(<EraseRider rider={rider} />)}>
          Erase
        </Button>
      </PageHead>
      <div class="card record">
        <Facts
          facts={{
            Phone: rider.phone,
            Home: rider.home && placeName(rider.home),
            Party: partyOf(rider.load.booked, rider.wheelchairs),
            Needs: needsOf(rider),
            Status: rider.active === false && "Inactive: their standing orders book nothing",
            Notes: rider.notes,
            Id: rider.id,
          }}
        />
      </div>
      <Orders rider={rider} places={places} orders={orders} onChange={reload} />
    </div>
  );
}

async function readRider(rider_id: string, signal: AbortSignal) {
  const call = { path: { rider_id }, signal };
  const [rider, places, orders] = await Promise.all([
    api.get("/v1/riders/{rider_id}", call),
    api.get("/v1/riders/{rider_id}/places", call),
    readPages((cursor) => api.get("/v1/standing-orders", { query: { rider_id, cursor }, signal })),
  ]);
  return { rider, places: places.items, orders: orders.items };
}

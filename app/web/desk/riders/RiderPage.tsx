// One rider's record, with their trips and standing orders.

import { useLayoutEffect } from "preact/hooks";
import { capitalized, dayName, needsOf, partyOf, placeName } from "../../shared/format";
import { placesOfCaller, readCaller, shownCaller } from "../booking/callers";
import { useTitle } from "../core/address";
import { readPages, useLive } from "../core/live";
import { api, mayEdit } from "../core/session";
import { today } from "../days/agency";
import { billingText } from "../forms/BillingFields";
import { Orders } from "../orders/Orders";
import { openDialog } from "../ui/dialogs";
import { Button, Facts, Loading, PageHead } from "../ui/parts";
import { reporting } from "../ui/toast";
import { EraseRider, editRider } from "./EditRider";
import { RiderTrips } from "./RiderTrips";
import { SignRiderOut, showRiderLink } from "./signIn";

export function RiderPage({ id }: { id: string }) {
  const [found, reload] = useLive((signal) => readRider(id, signal), [id]);
  useTitle(found?.rider.name ?? "Rider");
  useLayoutEffect(() => {
    shownCaller.value = found?.rider ?? null;
    return () => {
      shownCaller.value = null;
    };
  }, [found]);
  if (!found) return <Loading />;
  const { rider, orders } = found;

  return (
    <div class="page">
      <PageHead title={<h1>{rider.name}</h1>}>
        <Button onClick={reporting(() => editRider(id, reload))}>Edit</Button>
        <Button onClick={reporting(() => showRiderLink(rider))}>Sign-in link</Button>
        <Button onClick={() => openDialog(<SignRiderOut rider={rider} />)}>End sign-ins</Button>
        {mayEdit.value && (
          <Button class="danger" onClick={() => openDialog(<EraseRider rider={rider} />)}>
            Erase
          </Button>
        )}
      </PageHead>
      <div class="card record">
        <Facts
          facts={{
            Phone: rider.phone,
            Email: rider.email,
            Speaks: rider.language === "es" && "Spanish",
            Texts: rider.notify_by === "none" && "Has opted out of texts and emails",
            Home: rider.home && placeName(rider.home),
            Party: partyOf(rider.load.booked, rider.wheelchairs),
            Needs: needsOf(rider),
            Billing: capitalized(billingText(rider)),
            Status: rider.active === false && "Inactive: their standing orders book nothing",
            Eligible: rider.eligible_until && `until ${dayName(rider.eligible_until)}`,
            Suspended:
              rider.suspended_until &&
              rider.suspended_until >= today() &&
              `until ${dayName(rider.suspended_until)}`,
            Notes: rider.notes,
            Id: rider.id,
          }}
        />
      </div>
      <RiderTrips id={id} when="Coming" version={found} />
      <Orders rider={rider} places={placesOfCaller(rider)} orders={orders} onChange={reload} />
      <RiderTrips id={id} when="Past" version={found} />
    </div>
  );
}

async function readRider(rider_id: string, signal: AbortSignal) {
  const [rider, orders] = await Promise.all([
    readCaller(rider_id, signal),
    readPages((cursor) => api.get("/v1/standing-orders", { query: { rider_id, cursor }, signal })),
  ]);
  return { rider, orders: orders.items };
}

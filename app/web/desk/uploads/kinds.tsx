// The three kinds of spreadsheet: bookings, riders and standing orders.

import { joined, needsOf, partyOf, placeName } from "../../shared/format";
import { api } from "../core/session";
import type { Request, Rider } from "../day/day";
import type { OnRound } from "../day/store";
import { messageText } from "../messages/notices";
import { type Order, orderDates, orderDays, orderParty, orderPlaces, orderTimes } from "../orders/order";
import { EditRound } from "../setup/EditRound";
import { openDialog } from "../ui/dialogs";
import { Button } from "../ui/parts";
import { Upload } from "./Upload";

export function UploadBookings({ store }: OnRound) {
  const { path, clock } = store.day;
  const stop = (place: Request["pickup"]) => (
    <>
      {placeName(place)}
      <small>{clock.span(place.earliest, place.latest)}</small>
    </>
  );
  return (
    <Upload<Request>
      noun="booking"
      hint="One booking a row, with a pickup, a drop-off and a time. A place is an address, or a latitude and a longitude."
      preview={(call) => api.post("/v1/rounds/{round_id}/requests/preview", { path, ...call })}
      load={async (call) => {
        const reply = await api.post("/v1/rounds/{round_id}/requests", { path, ...call });
        return {
          ...reply,
          updated: reply.changed,
          notices: reply.messages.map((message) => messageText(store.day, message)),
        };
      }}
      remedy={(again) => (
        <p>
          <Button class="link" onClick={() => openDialog(<EditRound day={store.day} onSaved={again} />)}>
            Change the round's hours or depot
          </Button>
        </p>
      )}
      nameOf={(id) => store.day.trips.get(id)?.name ?? id}
      columns={{
        Rider: (request) => request.rider_id ?? request.id,
        Pickup: (request) => [stop(request.pickup), request.will_call && "Will call"],
        "Drop-off": (request) => stop(request.dropoff),
        Party: (request) => joined([partyOf(request.load.booked, request.wheelchairs), needsOf(request)]),
      }}
    />
  );
}

export const UploadRiders = ({ onDone }: { onDone: () => void }) => (
  <Upload<Rider>
    noun="rider"
    hint="One rider a row, with a name and, if you have them, an id, a phone, a home, wheelchairs and notes."
    preview={(call) => api.post("/v1/riders/preview", call)}
    load={(call) => api.post("/v1/riders/import", call).finally(onDone)}
    columns={{
      Name: (rider) => rider.name,
      Phone: (rider) => rider.phone,
      Home: (rider) => rider.home && placeName(rider.home),
      Party: (rider) => joined([partyOf(rider.load.booked, rider.wheelchairs), needsOf(rider)]),
    }}
  />
);

export const UploadOrders = () => (
  <Upload<Order>
    noun="standing order"
    hint="One order a row, with the rider, the days of the week, a drop-off and a time. Upload the riders first."
    preview={(call) => api.post("/v1/standing-orders/preview", call)}
    load={(call) => api.post("/v1/standing-orders/import", call)}
    columns={{
      Rider: (order) => order.rider_id,
      Days: (order) => [orderDays(order), <small>{orderDates(order)}</small>],
      Trip: (order) => [orderPlaces(order), <small>{orderParty(order)}</small>],
      Times: orderTimes,
    }}
  />
);

// The three kinds of spreadsheet: bookings (for a round or the calendar), riders and standing orders.

import { clockTime, dayName, joined, needsOf, partyOf, placeName } from "../../shared/format";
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
          updated: [...reply.changed, ...reply.moved],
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
        Party: bookedParty,
      }}
    />
  );
}

export const UploadTrips = ({ onDone }: { onDone: () => void }) => (
  <Upload<Request>
    noun="booking"
    manyDays
    hint="One booking a row, with an id, a date, a pickup, a drop-off and a time. An id that was sent before changes or cancels its trip."
    preview={(call) => api.post("/v1/trips/import/preview", call)}
    load={async (call) => {
      const { days, notices } = await api.post("/v1/trips/import", call).finally(onDone);
      return {
        added: days.flatMap((day) => day.added),
        updated: days.flatMap((day) => [...day.changed, ...day.moved]),
        cancelled: days.flatMap((day) => day.cancelled),
        notices,
      };
    }}
    columns={{
      Rider: (request) => request.rider_id ?? request.id,
      Pickup: (request) => [datedStop(request.pickup), request.will_call && "Will call"],
      "Drop-off": (request) => datedStop(request.dropoff),
      Party: bookedParty,
    }}
  />
);

const bookedParty = (request: Request) =>
  joined([partyOf(request.load.booked, request.wheelchairs), needsOf(request)]);

/** Its times come by the agency's clock. */
function datedStop(place: Request["pickup"]) {
  const times = [place.earliest, place.latest].flatMap((time) => time ?? []);
  const span = times.map((time) => clockTime(time.slice(11))).join("–");
  return [placeName(place), times[0] && <small>{`${dayName(times[0].slice(0, 10))} ${span}`}</small>];
}

export const UploadRiders = ({ onDone }: { onDone: () => void }) => (
  <Upload<Rider>
    noun="rider"
    hint="One rider a row, with a name and, if you have them, an id, a phone, an email, a home, wheelchairs and notes."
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

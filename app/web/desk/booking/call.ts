// What the booking form holds while a rider is on the phone.

import type { Input, Output } from "../../shared/api";
import { api } from "../core/session";
import { type Billing, billingOf } from "../forms/BillingFields";
import type { Once } from "../forms/FormDialog";
import type { Maybe } from "../forms/fields";
import { statedParty } from "../forms/PartyFields";
import { type StoredTrip, type TripWithLegs, timeOfDay } from "../trips/stored";
import type { Caller } from "./callers";
import { type Outing, outingDocument, WILL_CALL } from "./OutingFields";

export interface Call extends Outing, Billing {
  /** As typed. */
  name: string;
  caller?: Caller;
  /** Of a new rider. */
  phone?: string | null;
  fromHome?: boolean;
  date?: Maybe<string>;
  notes?: Maybe<string>;
  /** Another time that was offered and taken. */
  offered?: { leg: Output<"Offer">["refused"]; time: string };
}

export const callOf = (caller?: Caller | null): Call => ({
  name: caller?.name ?? "",
  caller: caller ?? undefined,
  pickup: caller?.home,
  onward: [],
  fromHome: true,
});

/** As a caller would name them. */
export const askedTimes = ({ will_call, pickup, dropoff }: StoredTrip) => ({
  pickup_time: will_call ? WILL_CALL : pickup.earliest ? timeOfDay(pickup.earliest) : null,
  appointment_time: dropoff.latest ? timeOfDay(dropoff.latest) : null,
});

/** The same journey for the same party, on a date that is still to be chosen. */
export function sameAgain(trip: TripWithLegs, caller: Caller): Call {
  const place = ({ label, lat, lon }: StoredTrip["pickup"]) => ({ label, lat, lon });
  const legOf = (leg: StoredTrip) => ({ dropoff: place(leg.dropoff), ...askedTimes(leg) });
  const [first = trip, ...later] = trip.legs;
  const last = later.at(-1);
  const back = last?.dropoff.lat === first.pickup.lat && last?.dropoff.lon === first.pickup.lon && last;
  const return_time = back ? askedTimes(back).pickup_time : null;
  const { load, wheelchairs, needs, notes } = first;
  return {
    ...callOf(caller),
    ...legOf(first),
    purpose: first.purpose,
    ...(first.will_call && { pickup_time: null }),
    ...{ load, wheelchairs, needs, notes, return_time },
    date: null,
    pickup: place(first.pickup),
    onward: (return_time ? later.slice(0, -1) : later).map(legOf),
  };
}

export const bookingOf = (call: Call): Input<"PhoneBooking"> => ({
  rider_id: call.caller?.id ?? "",
  notes: call.notes ?? undefined,
  ...billingOf(call),
  ...outingDocument(call),
  ...statedParty(call),
});

export function keepRider(call: Call, headers: Once) {
  const home = call.fromHome ? outingDocument(call).pickup : null;
  const body = { id: call.caller?.id, name: call.name.trim(), phone: call.phone, home, ...statedParty(call) };
  return api.post("/v1/riders", {
    body,
    headers: { "Idempotency-Key": `${headers["Idempotency-Key"]}-rider` },
  });
}

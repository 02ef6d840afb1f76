// A rider's app on openapi-fetch. It books a ride, changes it and cancels it, and prints what it saw.

import createClient from "openapi-fetch";
import type { paths, webhooks } from "./api";

declare const process: { argv: string[] };
const [baseUrl, token, date = ""] = process.argv.slice(2);
const api = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });

function sure<T>({ data, error }: { data?: T; error?: unknown }) {
  if (data === undefined) throw new Error(JSON.stringify(error));
  return data;
}

type PickedUp = webhooks["trip.picked_up"]["post"]["requestBody"]["content"]["application/json"];
export const riderOf = (message: PickedUp): string | null => message.data.rider_id;

const dropoff = { label: "Dialysis Center", lat: 41.8723, lon: -87.7634 };
const offer = sure(await api.POST("/v1/trips", { body: { date, dropoff, pickup_time: "14:00" } }));
const params = { path: { trip_id: offer.trips[0]?.id ?? "" } };
const changed = sure(await api.PATCH("/v1/trips/{trip_id}", { params, body: { pickup_time: "15:00" } }));
const cancelled = sure(await api.POST("/v1/trips/{trip_id}/cancel", { params }));
console.log(JSON.stringify([offer.accepted, changed.promised_from, changed.wheelchairs, cancelled.state]));

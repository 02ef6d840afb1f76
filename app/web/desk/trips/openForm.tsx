// Opens a form on a stored trip, as it is at that moment.

import type { VNode } from "preact";
import { noAnswer } from "../../shared/api";
import { api } from "../core/session";
import { openDialog, topDialog } from "../ui/dialogs";
import type { OnTrip } from "./stored";

export async function readTrip(trip_id: string): Promise<OnTrip> {
  const reply = await api.open("/v1/trips/{trip_id}", { path: { trip_id } });
  return { trip: await reply.json().catch(noAnswer), etag: reply.headers.get("ETag") ?? "" };
}

/** A double click opens one. */
export async function openForm(Form: (props: OnTrip) => VNode, id: string) {
  const found = await readTrip(id);
  if (!topDialog()) openDialog(<Form {...found} />);
}

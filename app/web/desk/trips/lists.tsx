// What lists and forms of stored trips share.

import { useState } from "preact/hooks";
import type { paths } from "../../generated/api";
import { readPages, useLive } from "../core/live";
import { api } from "../core/session";
import { spokenDate } from "../days/agency";
import { Badge } from "../ui/parts";
import { journeyOf, pickupOf, type StoredTrip, stateOf, tripChanges } from "./stored";

export type TripFilter = NonNullable<paths["/v1/trips"]["get"]["parameters"]["query"]>;

/** The first page of trips, and a function that reads one more, where there is one. */
export function useTrips(filter: TripFilter, version?: unknown) {
  const [pages, setPages] = useState(1);
  const [found] = useLive(
    (signal) => readPages((cursor) => api.get("/v1/trips", { query: { ...filter, cursor }, signal }), pages),
    [JSON.stringify(filter), pages, version, tripChanges.value],
  );
  return [found?.items, found?.more && (() => setPages(pages + 1))] as const;
}

export function StateBadge({ trip }: { trip: StoredTrip }) {
  const [text, tone] = stateOf(trip);
  return <Badge tone={tone}>{text}</Badge>;
}

export const TripLine = ({ trip }: { trip: StoredTrip }) => (
  <p>
    <b>
      {spokenDate(trip.date)}, {pickupOf(trip)}
    </b>{" "}
    · {journeyOf(trip)}
  </p>
);

// Finds who is on the phone.

import { signal } from "@preact/signals";
import { joined, partyOf, placeName } from "../../shared/format";
import { randomId } from "../core/numbers";
import { api } from "../core/session";
import type { Day, Rider } from "../day/day";
import type { Matches } from "../forms/Combobox";
import { ONE_ON_FOOT } from "../forms/PartyFields";
import type { Location } from "../places/places";

const MOST_RIDERS = 8;
/** With more matches than this, their usual destinations would push the other riders out of sight. */
const MOST_WITH_DESTINATIONS = 3;

export interface Caller extends Rider {
  usual: Location[];
  /** They get a record with their first booking. */
  isNew?: boolean;
}

export const placesOfCaller = ({ usual, home }: Caller) => (home ? [...usual, home] : usual);

/** The rider whose page is open, who is most likely the one on the phone. */
export const shownCaller = signal<Caller | null>(null);

export async function readCaller(rider_id: string, signal?: AbortSignal): Promise<Caller> {
  const call = { path: { rider_id }, signal };
  const [rider, places] = await Promise.all([
    api.get("/v1/riders/{rider_id}", call),
    api.get("/v1/riders/{rider_id}/places", call),
  ]);
  const isHome = ({ lat, lon }: Location) => lat === rider.home?.lat && lon === rider.home.lon;
  return { ...rider, usual: places.items.filter((place) => !isHome(place)) };
}

/** Each rider, with a line for each usual destination; then the round's riders who have no record. */
export async function findCallers(
  day: Day | undefined,
  q: string,
  choose: (caller: Caller, to?: Location) => void,
): Promise<Matches> {
  if (!q) return { options: [] };
  const { items, next } = await api.get("/v1/riders", { query: { q, limit: MOST_RIDERS } });
  const option = (label: string, caller: Caller, { note, to }: { note?: string; to?: Location } = {}) => ({
    label,
    note,
    pick: () => void choose(caller, to),
  });
  const recorded = items.flatMap((rider) => {
    const note = joined(
      [rider.phone, rider.home && placeName(rider.home), partyOf(rider.load.booked, rider.wheelchairs)],
      " · ",
    );
    const destinations = rider.home && items.length <= MOST_WITH_DESTINATIONS ? rider.usual : [];
    return [
      option(rider.name, rider, { note }),
      ...destinations.map((to) => option(`${rider.name} → ${placeName(to)}`, rider, { to })),
    ];
  });
  const ids = [...(day?.trips.values() ?? [])].flatMap(({ rider, request }) =>
    rider ? [] : (request.rider_id ?? []),
  );
  const unrecorded = [...new Set(ids)].filter((id) => id.toLowerCase().includes(q.toLowerCase()));
  const stranger = (id: string, name: string) => ({ ...ONE_ON_FOOT, id, name, active: true, usual: [] });
  const note = "Has a booking in this round, and no record";
  return {
    message:
      (next !== null || unrecorded.length > MOST_RIDERS) &&
      "More riders match. Type more of the name, or the phone number.",
    options: [
      ...recorded,
      ...unrecorded.slice(0, MOST_RIDERS).map((id) => option(id, stranger(id, id), { note })),
      option(`New rider: ${q}`, { ...stranger(randomId(), q), isNew: true }),
    ],
  };
}

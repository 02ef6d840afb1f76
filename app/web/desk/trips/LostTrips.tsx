import { capitalized } from "../../shared/format";
import { Button } from "../ui/parts";
import { StateBadge, type TripFilter, useTrips } from "./lists";
import { journeyOf, pickupOf, riderOf, showTrip } from "./stored";

/** A day's cancelled and denied trips, which its plan no longer shows. A new `version` reads them again. */
export function LostTrips({ of, version }: { of: TripFilter; version?: number }) {
  const [trips, more] = useTrips({ ...of, state: ["cancelled", "denied"], limit: 20 }, version);
  if (!trips?.length) return null;
  return (
    <section class="stack" aria-label="Cancelled and denied">
      <h3>Cancelled and denied</h3>
      <ul class="trip-lines">
        {trips.map((trip) => (
          <li key={trip.id}>
            <Button class="link" onClick={() => showTrip(trip.id)}>
              {capitalized(riderOf(trip))}
            </Button>
            <StateBadge trip={trip} />
            <small>
              {pickupOf(trip)} · {journeyOf(trip)}
            </small>
          </li>
        ))}
      </ul>
      {more && <Button onClick={more}>Show more</Button>}
    </section>
  );
}

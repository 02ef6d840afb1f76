import { capitalized, joined } from "../../shared/format";
import { links } from "../core/address";
import { mayBook } from "../core/session";
import { Button } from "../ui/parts";
import { StateBadge, type TripFilter, useTrips } from "./lists";
import { journeyOf, pickupOf, riderOf, showTrip } from "./stored";

interface Props {
  of: TripFilter;
  /** A new one reads them again. */
  version?: number;
}

/** A day's referred, cancelled and denied trips, which its plan no longer shows. */
export const LostTrips = ({ of, version }: Props) => (
  <>
    <Listed title="By taxi" of={{ ...of, state: ["referred"] }} version={version} />
    <Listed title="Cancelled and denied" of={{ ...of, state: ["cancelled", "denied"] }} version={version} />
  </>
);

function Listed({ title, of, version }: Props & { title: string }) {
  const [trips, more] = useTrips({ ...of, limit: 20 }, version);
  if (!trips?.length) return null;
  return (
    <section class="stack" aria-label={title}>
      <h3>{title}</h3>
      <ul class="trip-lines">
        {trips.map((trip) => (
          <li key={trip.id}>
            <Button class="link" onClick={() => showTrip(trip.id)}>
              {capitalized(riderOf(trip))}
            </Button>
            <StateBadge trip={trip} />
            <small>{joined([pickupOf(trip), journeyOf(trip), trip.provider], " · ")}</small>
          </li>
        ))}
      </ul>
      {trips[0]?.state === "referred" && mayBook.value && (
        <a href={links.agency("referrals", trips[0].date)}>The providers' lists</a>
      )}
      {more && <Button onClick={more}>Show more</Button>}
    </section>
  );
}

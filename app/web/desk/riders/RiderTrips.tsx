// What rides a rider has coming, and what they have had.

import { addDays } from "../../shared/clock";
import { joined } from "../../shared/format";
import { spokenDate, today } from "../days/agency";
import { reasonText } from "../messages/history";
import { StateBadge, useTrips } from "../trips/lists";
import { isLost, journeyOf, openTrip, pickupOf, type StoredTrip, showTrip } from "../trips/stored";
import { TripActions } from "../trips/TripActions";
import { Button, Loading, Table } from "../ui/parts";

const PAGE_SIZE = 10;

/** Today's count as coming all day, since a caller may ask about any of them. */
export function RiderTrips({ id, when, version }: { id: string; when: "Coming" | "Past"; version: unknown }) {
  const dates =
    when === "Coming" ? { from: today() } : { until: addDays(today(), -1), order: "desc" as const };
  const [trips, more] = useTrips({ rider_id: id, limit: PAGE_SIZE, ...dates }, version);
  return (
    <section class="stack" aria-label={`${when} trips`}>
      <h2>{when} trips</h2>
      {!trips ? (
        <Loading />
      ) : trips.length ? (
        <div class="card">
          <Table class="trips" columns={["Day", "Pickup", "Trip", "State", "Actions"]}>
            {trips.map((trip) => (
              <Row key={trip.id} trip={trip} />
            ))}
          </Table>
        </div>
      ) : (
        <p class="muted">None.</p>
      )}
      {more && <Button onClick={more}>Show {when === "Coming" ? "later" : "earlier"} trips</Button>}
    </section>
  );
}

const Row = ({ trip }: { trip: StoredTrip }) => (
  <tr class={joined([isLost(trip) && "lost", openTrip.value === trip.id && "open"], " ")}>
    <th scope="row">
      <Button class="link" onClick={() => showTrip(trip.id)}>
        {spokenDate(trip.date)}
      </Button>
    </th>
    <td>
      {pickupOf(trip)} {!isLost(trip) && <small>{trip.promised_from && "promised"}</small>}
    </td>
    <td>{journeyOf(trip)}</td>
    <td>
      <StateBadge trip={trip} /> <small>{trip.vehicle ?? reasonText(trip)}</small>
    </td>
    <td>
      <TripActions trip={trip} />
    </td>
  </tr>
);

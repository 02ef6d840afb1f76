// The rides that are coming, and the ways to book another.

import { goTo } from "../address";
import type { Trip } from "../stored";
import { comingTrips, isLive, today } from "../trips";
import { blankWish, usualWishes, type Wish, wish } from "../wish";
import { words } from "../words";
import { Button, Screen } from "./parts";
import { TripSummary, WishSummary } from "./summaries";

export function begin(wanted: Wish, path: string) {
  wish.value = wanted;
  goTo(path);
}

const Trips = ({ trips }: { trips: Trip[] }) =>
  trips.length > 0 && (
    <ul>
      {trips.map((trip) => (
        <li key={trip.id}>
          <a class="card" href={`#/ride/${trip.id}`}>
            <TripSummary trip={trip} />
          </a>
        </li>
      ))}
    </ul>
  );

export function Home() {
  const [say, coming, usual] = [words(), comingTrips(), usualWishes()];
  // Today's come first, and a long list of later ones must not bury the ways to book.
  const first = coming.filter((trip) => trip.date <= today() || trip === coming.find(isLive));
  const later = coming.filter((trip) => !first.includes(trip));
  return (
    <Screen title={say.yourRides} isFirst>
      {!coming.some(isLive) && <p>{say.noRides}</p>}
      <Trips trips={first} />
      <Button kind="main" onClick={() => begin(blankWish(), "/book")}>
        {say.book}
      </Button>
      {usual.length > 0 && <h2>{say.bookAgain}</h2>}
      {usual.map((wanted) => (
        <Button
          key={JSON.stringify(wanted)}
          kind="card"
          onClick={() => begin({ ...wanted, date: today() }, wanted.timing === "now" ? "/offer" : "/day")}
        >
          <WishSummary wanted={wanted} />
        </Button>
      ))}
      {later.length > 0 && <h2>{say.coming}</h2>}
      <Trips trips={later} />
      <a class="button quiet" href="#/account">
        {say.settings}
      </a>
    </Screen>
  );
}

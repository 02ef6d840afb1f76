// One ride, and what the rider can do about it.

import { finishAt } from "../address";
import { api, insisting, refresh } from "../service";
import { storeTrips, type Trip } from "../stored";
import { companionsOf, followsAnother, isBeforeRideThere, isWaiting, laterLegs, today } from "../trips";
import { wishToChange } from "../wish";
import { words } from "../words";
import { whyRefused } from "../words/refusals";
import { Follow } from "./Follow";
import { begin } from "./Home";
import { Button, CallLink, Progress, Screen, useWork } from "./parts";
import { TripSummary } from "./summaries";

export function Ride({ trip }: { trip: Trip }) {
  const [say, work, path] = [words(), useWork(true), { trip_id: trip.id }];
  const isDue = trip.date <= today();
  const callForRide = () =>
    work.run(async () => {
      const called = await insisting((extras) => api.post("/v1/trips/{trip_id}/ready", { path, ...extras }));
      if (!called.accepted) {
        work.trouble.value = `${whyRefused(called)} ${say.stillWaiting}`;
        return;
      }
      storeTrips(called.legs);
      finishAt(`/ride/${trip.id}`, say.vanCalled);
      refresh();
    });
  const withOneMore = { ...wishToChange(trip), companions: companionsOf(trip) + 1 };
  return (
    <Screen title={say.ride}>
      <p class="card">
        <TripSummary trip={trip} inFull />
      </p>
      {trip.state === "referred" && trip.provider_phone && (
        <CallLink phone={trip.provider_phone}>
          {trip.provider} {trip.provider_phone}
        </CallLink>
      )}
      {isDue && (trip.state === "assigned" || trip.state === "on_board") && <Follow trip={trip} />}
      {trip.state === "will_call" &&
        (!isDue || isBeforeRideThere(trip) ? (
          <p>{say.readyLater}</p>
        ) : (
          <Button kind="main" onClick={callForRide}>
            {say.ready}
          </Button>
        ))}
      <Progress work={work} />
      {isWaiting(trip) && !trip.arrived_at && (
        <>
          <Button onClick={() => begin(withOneMore, "/offer")}>{say.addCompanion}</Button>
          <Button onClick={() => begin(wishToChange(trip), "/book")}>{say.change}</Button>
        </>
      )}
      {(isWaiting(trip) || trip.state === "referred") && (
        <a class="button" href={`#/cancel/${trip.id}`}>
          {say.cancel}
        </a>
      )}
      <LaterLegs trip={trip} />
    </Screen>
  );
}

function LaterLegs({ trip }: { trip: Trip }) {
  const legs = laterLegs(trip);
  return (
    <>
      {legs.length > 0 && <h2>{words().laterLegs}</h2>}
      {legs.map((leg) => (
        <a key={leg.id} class="card" href={`#/ride/${leg.id}`}>
          <TripSummary trip={leg} />
        </a>
      ))}
    </>
  );
}

export function Cancel({ trip }: { trip: Trip }) {
  const [say, work, hasLater] = [words(), useWork(true), laterLegs(trip).length > 0];
  const cancel = (later_legs: boolean) =>
    work.run(async () => {
      const call = { path: { trip_id: trip.id }, body: { later_legs } };
      const { legs } = await insisting((extras) =>
        api.post("/v1/trips/{trip_id}/cancel", { ...call, ...extras }),
      );
      storeTrips(legs);
      finishAt("/", say.cancelled);
      refresh();
    });
  return (
    <Screen title={say.sureToCancel}>
      <p class="card">
        <TripSummary trip={trip} />
      </p>
      {followsAnother(trip) && <p class="warning">{say.noWayBack}</p>}
      <LaterLegs trip={trip} />
      <Button kind="danger" onClick={() => cancel(hasLater)}>
        {hasLater ? say.cancelAll : say.cancelYes}
      </Button>
      {hasLater && <Button onClick={() => cancel(false)}>{say.cancelOnly}</Button>}
      <Progress work={work} />
      <Button onClick={() => finishAt(`/ride/${trip.id}`)}>{say.cancelNo}</Button>
    </Screen>
  );
}

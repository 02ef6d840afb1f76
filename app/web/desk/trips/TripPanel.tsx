// One trip, beside whichever page is open: its state, what can be done about it, and its history.

import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { ApiError } from "../../shared/api";
import { capitalized, dayName, joined, money, needsOf, partyOf, placeName } from "../../shared/format";
import { links } from "../core/address";
import { useLive } from "../core/live";
import { api, mayBook, mayEdit } from "../core/session";
import { useShortcuts } from "../core/shortcuts";
import { billingText } from "../forms/BillingFields";
import { errorText } from "../messages/faults";
import { reasonText } from "../messages/history";
import { Button, Facts, Loading } from "../ui/parts";
import { reporting } from "../ui/toast";
import { EditBilling } from "./EditBilling";
import { History } from "./History";
import { StateBadge } from "./lists";
import { openForm } from "./openForm";
import {
  isLost,
  journeyOf,
  localTime,
  pickupOf,
  promisedWindow,
  RESULTS,
  riderOf,
  showTrip,
  type TripWithLegs,
  tripChanges,
} from "./stored";
import { TripActions } from "./TripActions";

export function TripPanel({ id }: { id: string }) {
  const panel = useRef<HTMLElement>(null);
  const [error] = useErrorBoundary((caught) => {
    if (!(caught instanceof ApiError)) reportError(caught);
  });
  useShortcuts({ Escape: () => showTrip(null) });
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    panel.current?.focus();
    return () => void (panel.current?.contains(document.activeElement) && opener?.focus());
  }, []);
  return (
    <aside ref={panel} class="trip-panel details" aria-label="Trip" tabIndex={-1}>
      <Button class="close" aria-label="Close the trip" onClick={() => showTrip(null)}>
        ×
      </Button>
      {error ? <p>{errorText(error)}</p> : <Contents id={id} />}
    </aside>
  );
}

function Contents({ id }: { id: string }) {
  const [trip] = useLive(
    (signal) => api.get("/v1/trips/{trip_id}", { path: { trip_id: id }, signal }),
    [tripChanges.value],
    () => 10_000,
  );
  if (!trip) return <Loading />;
  const name = capitalized(riderOf(trip));
  return (
    <>
      <h2>
        {mayBook.value && trip.rider_id && trip.rider_name ? (
          <a href={links.rider(trip.rider_id)}>{name}</a>
        ) : (
          name
        )}
        <StateBadge trip={trip} />
      </h2>
      {mayBook.value && <TripActions trip={trip} withTaxis={mayEdit.value} />}
      <Facts facts={factsOf(trip)} />
      <OtherLegs trip={trip} />
      <History id={id} version={trip} />
    </>
  );
}

function factsOf(trip: TripWithLegs) {
  const { pickup, dropoff, pickup_time: leaves, dropoff_time: arrives, round_id: round } = trip;
  const promise = promisedWindow(trip);
  const day = dayName(trip.date);
  return {
    Why: capitalized(reasonText(trip) ?? ""),
    Day: round ? (
      <a href={links.round(round, isLost(trip) || trip.provider ? undefined : trip.request_id)}>{day}</a>
    ) : (
      day
    ),
    [promise ? "Promised" : "Asked for"]: pickupOf(trip),
    From: placeName(pickup),
    To: placeName(dropoff),
    "There by": dropoff.latest && localTime(dropoff.latest),
    Vehicle: joined([trip.vehicle, leaves && arrives && `${localTime(leaves)} to ${localTime(arrives)}`]),
    Taxi: joined([trip.provider, trip.provider_phone, trip.cost !== null && money(trip.cost, 2)]),
    Result: RESULTS[trip.referral_result ?? ""],
    Party: partyOf(trip.load.booked, trip.wheelchairs),
    Needs: needsOf(trip),
    Notes: trip.notes,
    Billing: (mayBook.value || billingText(trip)) && (
      <>
        {capitalized(billingText(trip))}{" "}
        {mayBook.value && (
          <Button class="link" onClick={reporting(() => openForm(EditBilling, trip.id))}>
            Set fare and funder
          </Button>
        )}
      </>
    ),
    "Booked as": trip.order_id && "A standing order",
    Id: trip.id,
  };
}

function OtherLegs({ trip }: { trip: TripWithLegs }) {
  const others = trip.legs.filter((leg) => leg.id !== trip.id);
  if (!others.length) return null;
  return (
    <>
      <h3>Booked with it</h3>
      <ul class="trip-lines">
        {others.map((leg) => (
          <li key={leg.id}>
            <Button class="link" onClick={() => showTrip(leg.id)}>
              {pickupOf(leg)}
            </Button>
            <StateBadge trip={leg} />
            <small>{journeyOf(leg)}</small>
          </li>
        ))}
      </ul>
    </>
  );
}

// A trip, and a wish for one, in a few lines.

import { capitalized, joined, money } from "../../shared/format";
import type { Trip } from "../stored";
import { companionsOf, isWaiting } from "../trips";
import type { Wish } from "../wish";
import { dayTitle, place, time, words } from "../words";

function pickupText(trip: Trip) {
  const say = words();
  if (trip.will_call) return say.timing.call();
  if (trip.promised_from && trip.promised_until)
    return say.pickupBetween(time(trip.promised_from), time(trip.promised_until));
  const leaves = trip.pickup_time ?? trip.pickup.earliest;
  return leaves ? say.pickupAbout(time(leaves)) : say.timing.arrive(time(trip.time));
}

function stateText(trip: Trip) {
  const say = words();
  if (trip.unserved) return say.noVan;
  return trip.state === "referred" && trip.provider ? say.provider(trip.provider) : say.states[trip.state];
}

/** The hidden points make a screen reader pause between the lines of a link. */
const Line = ({ text, kind }: { text?: string | false | null; kind?: string }) =>
  text ? (
    <span class={`line ${kind ?? ""}`}>
      {text}
      <span class="unseen">. </span>
    </span>
  ) : null;

export function TripSummary({ trip, inFull }: { trip: Trip; inFull?: boolean }) {
  const [say, companions] = [words(), companionsOf(trip)];
  const isBad = trip.unserved || ["cancelled", "no_show", "denied"].includes(trip.state);
  const arrives = inFull && isWaiting(trip) && trip.dropoff_time;
  return (
    <>
      <Line text={stateText(trip)} kind={isBad ? "alarm" : "note"} />
      <Line text={dayTitle(trip.date)} />
      <Line text={pickupText(trip)} kind={trip.state === "cancelled" ? "" : "strong"} />
      <Line text={say.fromTo(place(trip.pickup), place(trip.dropoff))} />
      <Line text={arrives && say.arrivalAbout(time(arrives))} />
      <Line text={inFull && trip.wheelchairs > 0 && capitalized(say.inWheelchair)} />
      <Line text={companions > 0 && capitalized(say.withCompanions(companions))} />
      <Line text={inFull && typeof trip.fare === "number" && say.fare(money(trip.fare, 2))} />
    </>
  );
}

export function WishSummary({ wanted }: { wanted: Wish }) {
  const say = words();
  const details = [
    say.timing[wanted.timing](wanted.time && time(wanted.time)),
    wanted.back === "time" && say.backAt(time(wanted.backTime)),
    wanted.back === "call" && say.backOnCall,
    wanted.wheelchair && say.inWheelchair,
    wanted.companions && say.withCompanions(wanted.companions),
  ];
  return (
    <>
      <Line
        text={wanted.from && wanted.to && say.fromTo(place(wanted.from), place(wanted.to))}
        kind="strong"
      />
      <Line text={joined(details)} />
    </>
  );
}

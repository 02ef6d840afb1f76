// What a caller is told: an offer, which is then kept as a promise, or a refusal with what would work.

import type { Input, Output } from "../../shared/api";
import { clockTime, dayName, joined, vanName } from "../../shared/format";
import { agency, nextOpenDate, openDates, spokenDate } from "../days/agency";
import type { Review } from "../forms/FormDialog";
import { refusalText, type Why } from "../messages/reasons";
import { localTime, promisedWindow, type StoredTrip } from "../trips/stored";
import { Button, Note, type Parent } from "../ui/parts";

type Pickup = Pick<StoredTrip, "promised_from" | "promised_until" | "vehicle" | "dropoff_time">;
type WithVans = Pick<Output<"Offer">, "vans">;
type Verdict = Why & Pick<Output<"Offer">, "earlier_time" | "later_time" | "overridable">;

const TITLES: Record<string, string> = {
  outside_area: "No ride between these places.",
  not_eligible: "This rider may not ride that day.",
};

/** A rider knows a run by its `van`. */
export function offerText(what: string, pickup: Pickup, van?: string) {
  const by = pickup.vehicle && `by ${van ? vanName({ vehicle: van }) : pickup.vehicle}`;
  const arriving = pickup.dropoff_time && `arriving about ${localTime(pickup.dropoff_time)}`;
  return `${joined([joined([what, promisedWindow(pickup), by], " "), arriving], ", ")}.`;
}

/** One line for each leg. */
export const offerLines = (legs: StoredTrip[], { vans }: WithVans) =>
  legs.map((leg, i) => {
    const isBack = leg.dropoff.lat === legs[0]?.pickup.lat && leg.dropoff.lon === legs[0]?.pickup.lon;
    const what = i === 0 ? "Pickup" : isBack ? "Return" : "Onward";
    if (leg.will_call) return `${what} when the rider calls.`;
    return leg.vehicle
      ? offerText(what, leg, vans[leg.vehicle])
      : `${what} has no time until the next solve.`;
  });

/** What was read out is what is promised, even if the plan has changed since. */
export const promiseOf = ({ promised_from, promised_until }: Pickup) =>
  ({ promised_from, promised_until }) as Input<"Promise">;

export function offerReview<T>(legs: StoredTrip[], reply: WithVans, warnings: string[], offer: T): Review<T> {
  const note = (
    <>
      <div class="advice good offer">
        {agency.value?.has_calendar && legs[0] && <b>{spokenDate(legs[0].date)}</b>}
        {offerLines(legs, reply).map((line) => (
          <p>{line}</p>
        ))}
      </div>
      {warnings.map((warning) => (
        <p class="advice warn">{warning}</p>
      ))}
    </>
  );
  return { note, action: "Accept the offer", offer };
}

interface Props extends Parent {
  verdict: Verdict;
  /** The one that was asked for, where another may be chosen. */
  date?: string;
  /** Which leg it is, if not the first. */
  leg?: string | false;
  onTime: (time: string) => void;
  onDate: (date: string) => void;
}

/** Its children are further buttons. */
export function Refusal({ verdict, date, leg, onTime, onDate, children }: Props) {
  const times = [verdict.earlier_time ?? [], verdict.later_time ?? []].flat();
  const ofDate = date && whyNotOn(date);
  const why =
    ofDate ||
    (verdict.reason === "notice" && !verdict.overridable ? "That time has passed." : refusalText(verdict));
  const title =
    ofDate || verdict.at_any_time
      ? "No ride on that day."
      : leg
        ? `The trip out fits, but ${leg} does not.`
        : verdict.misplaced
          ? "Check the places."
          : (TITLES[verdict.reason ?? ""] ?? "No ride at that time.");
  const noneNear = !times.length && verdict.reason === "fleet_busy" && "Nothing is free near that time.";
  const helps =
    ofDate ||
    (!times.length && !verdict.overridable && ["notice", "fleet_busy"].includes(verdict.reason ?? ""));
  const dates =
    date && helps ? [openDates().findLast((open) => ofDate && open < date), nextOpenDate(date)] : [];
  return (
    <>
      <Note tone="warn" title={title} lines={[joined([why, noneNear], " ")]} />
      <div class="actions">
        {times.map((time) => (
          <Button onClick={() => onTime(time)}>Try {clockTime(time)}</Button>
        ))}
        {dates.map(
          (other) => other && <Button onClick={() => onDate(other)}>Try {spokenDate(other)}</Button>,
        )}
        {children}
      </div>
    </>
  );
}

function whyNotOn(date: string) {
  const { today = date, last_day = date } = agency.value ?? {};
  if (date < today) return `${dayName(date)} has passed.`;
  if (date > last_day) return `That is too far ahead. Rides can be booked until ${dayName(last_day)}.`;
  return !openDates().includes(date) && `There is no service on ${dayName(date)}.`;
}

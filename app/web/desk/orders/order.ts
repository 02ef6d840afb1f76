// How a standing order reads.

import type { Input } from "../../shared/api";
import { capitalized, clockTime, counted, dayName, joined, placeName } from "../../shared/format";
import { WILL_CALL } from "../booking/OutingFields";
import type { Party } from "../forms/PartyFields";

/** A reply leaves out the fields that few orders use. */
export type Order = Omit<Input<"ListedOrder">, "rider_name"> & { id: string };

export const ORDER = "/v1/standing-orders/{order_id}";
export const WEEKDAYS: Order["weekdays"] = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];
export const WEEKDAY_OPTIONS = WEEKDAYS.map((day) => [day, capitalized(day)] as const);

export const orderDays = ({ weekdays, every_weeks: weeks = 1 }: Order) =>
  joined([...weekdays.map(capitalized), weeks > 1 && `every ${weeks} weeks`]);

export const orderPlaces = ({ pickup, dropoff, onward = [] }: Order) =>
  [pickup, dropoff, ...onward.map((leg) => leg.dropoff)]
    .map((place) => (place ? placeName(place) : "Home"))
    .join(" → ");

const timed = (what: string, time?: string | null) =>
  time && (time === WILL_CALL ? `will call to ${what}` : `${what} ${clockTime(time)}`);

export const orderTimes = (order: Order) =>
  capitalized(
    joined([
      timed("pickup", order.pickup_time),
      timed("arrive by", order.appointment_time),
      ...(order.onward ?? []).flatMap((leg) => [
        timed("go on", leg.pickup_time),
        timed("arrive by", leg.appointment_time),
      ]),
      timed("return", order.return_time),
    ]),
  );

/** On which dates it makes no trips. */
export const orderDates = ({ from, until, except = [], holds = [] }: Order) =>
  capitalized(
    joined(
      [
        from && `from ${dayName(from)}`,
        until && `until ${dayName(until)}`,
        except.length > 0 && `not on ${except.map(dayName).join(", ")}`,
        ...holds.map(
          (hold) =>
            `on hold from ${dayName(hold.from)} until ${hold.until ? dayName(hold.until) : "further notice"}`,
        ),
      ],
      "; ",
    ),
  );

/** Where it differs from the rider's record. */
export function orderParty({ load, wheelchairs, needs }: Party) {
  const seats = typeof load === "number" ? load : load?.booked;
  return joined([
    seats !== undefined && counted(seats, "seat"),
    typeof wheelchairs === "number" && counted(wheelchairs, "wheelchair"),
    needs && (needs.join(", ") || "no needs"),
  ]);
}

/** By this computer's calendar. */
export const today = () => new Date().toLocaleDateString("sv");

/** The holds that have begun and not ended, or that have no end. */
export const currentHolds = ({ holds = [] }: Order) =>
  holds.filter(({ from, until }) => !until || (from <= today() && today() <= until));

import type { Output } from "../../shared/api";
import { clockTime, dayName, joined, NONE } from "../../shared/format";
import { Table } from "../ui/parts";

export type ToTell = Output<"ToTell">;

const NEWS: Record<ToTell["news"], string> = {
  cancelled: "Cancelled",
  no_vehicle: "Has no vehicle now",
  reinstated: "Runs after all",
  may_rebook: "Still cancelled; can be booked again",
};

/** The service writes each time in the agency's zone. */
const timeOf = (moment: string) => clockTime(moment.slice(11, 16));

function when({ time, is_arrival, will_call, promised_from, promised_until }: ToTell) {
  if (promised_from && promised_until) return `${timeOf(promised_from)}–${timeOf(promised_until)}`;
  if (will_call) return "Will call";
  return is_arrival ? `There by ${timeOf(time)}` : timeOf(time);
}

/** A rider's trips stand together, so that one call does for all. */
export function TellTable({ items, toTick }: { items: ToTell[]; toTick?: boolean }) {
  const byRider = Map.groupBy(items, (item) => item.rider_id ?? item.trip);
  return (
    <Table class="listing to-tell" columns={["Rider", "Phone", "When", "Trip", "News", !!toTick && "Told"]}>
      {[...byRider.values()].flatMap((trips) =>
        trips.map((item, i) => (
          <tr key={item.trip}>
            {i === 0 && (
              <>
                <th scope="row" rowSpan={trips.length}>
                  {item.name ?? item.rider_id ?? NONE}
                </th>
                <td rowSpan={trips.length}>{item.phone ?? NONE}</td>
              </>
            )}
            <td>
              {when(item)}
              <small>{dayName(item.date)}</small>
            </td>
            <td>{joined([item.pickup, item.dropoff], " → ")}</td>
            <td>{NEWS[item.news]}</td>
            {toTick && i === 0 && (
              <td rowSpan={trips.length}>
                <span class="tick" />
              </td>
            )}
          </tr>
        )),
      )}
    </Table>
  );
}

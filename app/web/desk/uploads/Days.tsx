// What a booking file would do to each date.

import { dayName, NONE, number } from "../../shared/format";
import { Table } from "../ui/parts";
import type { Preview } from "./choices";

type Day = Preview["days"][number];

const MOST_NAMED = 3;
const COLUMNS = [
  "Date",
  ...["Added", "Changed", "Moved here", "Cancelled", "Kept as decided"].map((number) => ({ number })),
];

export const hasUpdates = (day: Day) => day.changed.length + day.moved.length + day.cancelled.length > 0;

export const Days = ({ days }: { days: Day[] }) =>
  days.length > 0 && (
    <Table columns={COLUMNS} aria-label="By day">
      {days.map(({ date, added, changed, moved, cancelled, kept }) => (
        <tr>
          <td>{dayName(date)}</td>
          <td class="number">{added.length ? number(added.length) : NONE}</td>
          {[changed, moved, cancelled, kept.map(({ request }) => request)].map((ids) => (
            <td class="number" title={ids.join(", ")}>
              {ids.length ? number(ids.length) : NONE}
              <small>
                {ids.slice(0, MOST_NAMED).join(", ")}
                {ids.length > MOST_NAMED && "…"}
              </small>
            </td>
          ))}
        </tr>
      ))}
    </Table>
  );

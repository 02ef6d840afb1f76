// A report by funder, purpose, rider, driver or vehicle, and the trips behind it as a file.

import { useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { distance, money, number, percent } from "../../shared/format";
import { settings } from "../../shared/settings";
import { links } from "../core/address";
import { download } from "../core/download";
import { useLive } from "../core/live";
import { api, mayBook } from "../core/session";
import { Labelled, Select } from "../forms/fields";
import { Button, Loading, Table } from "../ui/parts";
import { reporting } from "../ui/toast";

type Group = Output<"GroupFigures">;
type Cells = Record<string, (group: Group) => string>;
export type GroupBy = keyof typeof HEADINGS;

const HEADINGS = {
  funder: "Funder",
  purpose: "Purpose",
  rider: "Rider",
  driver: "Driver",
  vehicle: "Vehicle",
};
const MOST_SHOWN = 200;
const PUNCTUALITY: Cells = { "On time": (group) => percent(group.on_time_share) };
const COST: Cells = { Cost: (group) => money(group.van_cost) };
const CELLS: Cells = {
  Completed: (group) => number(group.completed),
  "No-shows": (group) => number(group.no_shows),
  "Passenger distance": (group) => distance(group.passenger_km),
  Fares: (group) => money(group.fares, 2),
};
const OF_TRIPS: Cells = {
  "By taxi": (group) => number(group.referred),
  Cancelled: (group) => number(group.cancellations),
  Denied: (group) => number(group.denials),
};
const OF_DRIVING: Cells = {
  "Revenue hours": (group) => number(group.revenue_hours, 1),
  "Trips an hour": (group) => number(group.trips_per_revenue_hour, 2),
  Distance: (group) => distance(group.vehicle_km),
};

interface Props {
  read: (by: GroupBy, signal: AbortSignal) => Promise<Output<"ServiceReport">>;
  file: (by: GroupBy) => Promise<Response>;
  /** The filter that finds the report's trips. */
  trips: { from: string; until: string } | { round_id: string };
}

export function Groups({ read, file, trips }: Props) {
  const [chosen, choose] = useState<GroupBy>("funder");
  const [found] = useLive(
    async (signal) => ({ by: chosen, groups: (await read(chosen, signal)).groups ?? [] }),
    [chosen],
  );
  const saveTrips = (suffix: "xlsx" | "csv", only = {}) => {
    const query = { ...trips, ...only, unit: settings.value.distance_unit };
    return reporting(() => download(api.open(`/v1/trips.${suffix}`, { query }), `trips.${suffix}`));
  };
  const { by = chosen, groups } = found ?? {};
  const isCrew = by === "driver" || by === "vehicle";
  const cells = {
    ...PUNCTUALITY,
    ...(isCrew ? { ...COST, ...CELLS, ...OF_DRIVING } : { ...CELLS, ...OF_TRIPS }),
  };
  const row = (group: Group) => {
    const name = group.name ?? group.key ?? `No ${by}`;
    return (
      <tr key={group.key}>
        <th scope="row">
          {by === "rider" && group.key && mayBook.value ? <a href={links.rider(group.key)}>{name}</a> : name}
        </th>
        {Object.values(cells).map((cell) => (
          <td class="number">{cell(group)}</td>
        ))}
        {!isCrew && (
          <td>
            {group.key && (
              <Button
                class="link"
                aria-label={`Download the trips of ${name}`}
                onClick={saveTrips("xlsx", { [by === "rider" ? "rider_id" : by]: group.key })}
              >
                Download
              </Button>
            )}
          </td>
        )}
      </tr>
    );
  };
  const headings = Object.keys(cells).map((name) => ({ number: name }));
  return (
    <section class="card" aria-label="Groups">
      <div class="actions dates">
        <Labelled label="Group by">
          <Select
            options={Object.entries(HEADINGS) as [GroupBy, string][]}
            value={chosen}
            onSelect={choose}
          />
        </Labelled>
        <Button onClick={reporting(() => download(file(chosen), "report.csv"))}>This table as CSV</Button>
        <Button onClick={saveTrips("xlsx")}>All trips for Excel</Button>
        <Button onClick={saveTrips("csv")}>All trips as CSV</Button>
      </div>
      {groups ? (
        <div class="wide-table" tabIndex={0}>
          <Table columns={[HEADINGS[by], ...headings, !isCrew && "Trips to bill"]}>
            {groups.slice(0, MOST_SHOWN).map(row)}
          </Table>
        </div>
      ) : (
        <Loading />
      )}
      {groups?.[MOST_SHOWN] && <p class="muted">The file has all {number(groups.length)}.</p>}
    </section>
  );
}

// The agency's vans and drivers, and the runs that they are given.

import type { Input, Output } from "../../shared/api";
import { api } from "../core/session";
import { termsOf, type VehicleType } from "../setup/setup";

export type Van = Output<"Vehicle">;
export type Driver = Output<"Driver">;
export type Run = Input<"Run">;
export type Part = "vehicle" | "driver";

/** With those that are retired, since a run may still name them. */
export interface Fleet {
  vans: Van[];
  drivers: Driver[];
}

const DAY_MIN = 24 * 60;

export async function readFleet(signal?: AbortSignal): Promise<Fleet> {
  const call = { query: { retired: true }, signal };
  const [vans, drivers] = await Promise.all([api.get("/v1/vehicles", call), api.get("/v1/drivers", call)]);
  const byId = new Intl.Collator("en", { numeric: true }).compare;
  return { vans: vans.items.toSorted((a, b) => byId(a.id, b.id)), drivers: drivers.items };
}

export const recordName = ({ id, name }: Van | Driver) => name || id;

export const recordsOf = (fleet: Fleet, part: Part): (Van | Driver)[] =>
  part === "vehicle" ? fleet.vans : fleet.drivers;

export function nameIn(fleet: Fleet, part: Part, id?: string | null) {
  const record = recordsOf(fleet, part).find((each) => each.id === id);
  return record ? recordName(record) : (id ?? "no driver");
}

function minutesOf({ from, until }: Pick<Run, "from" | "until">) {
  const [start = 0, end = 0] = [from, until].map((t) => Number(t?.slice(0, 2)) * 60 + Number(t?.slice(3)));
  return [start, end > start ? end : end + DAY_MIN] as const;
}

/** Another of the runs that has this van or driver at the same time. */
export function takenBy(runs: Run[], run: Run, part: Part, id: string) {
  const [start, end] = minutesOf(run);
  return runs.find((other) => {
    const [theirStart, theirEnd] = minutesOf(other);
    return other !== run && other[part] === id && theirStart < end && start < theirEnd;
  });
}

/** Whether a part of the run lies outside the hours, which are times of day too. */
export function isBeyond(run: Run, hours: Pick<Run, "from" | "until">) {
  const [[start, end], [opens, closes]] = [minutesOf(run), minutesOf(hours)];
  // In a day that passes midnight, a run may start after it.
  const isWithin = (later: number) => opens <= start + later && end + later <= closes;
  return !isWithin(0) && !isWithin(DAY_MIN);
}

export function unusedId(runs: Run[], stem = "run") {
  let number = 1;
  while (runs.some(({ id }) => id === `${stem}-${number}`)) number += 1;
  return `${stem}-${number}`;
}

/** Each vehicle of the types becomes a run, in the smallest free van that has its cabin. Drivers are left to choose. */
export function withShiftsAsRuns(
  runs: Run[],
  types: VehicleType[],
  hours: { start: string; end: string },
  fleet: Fleet,
  timeOfDay: (time: string) => string,
) {
  const all = [...runs];
  const vans = fleet.vans.filter(({ active }) => active);
  for (const type of types) {
    const fitting = vans
      .filter((van) => van.seats >= type.seats && van.wheelchairs >= (type.wheelchairs ?? 0))
      .filter((van) => (type.features ?? []).every((feature) => van.features.includes(feature)))
      .sort((a, b) => a.seats + a.wheelchairs - b.seats - b.wheelchairs);
    for (let i = 0; i < (type.count ?? 1); i += 1) {
      const run: Run = {
        ...termsOf(type),
        max_duration_min: type.max_duration_min,
        id: unusedId(all, type.id),
        vehicle: "",
        from: timeOfDay(type.available_from ?? hours.start),
        until: timeOfDay(type.available_until ?? hours.end),
        breaks: type.breaks?.map((due) => ({
          ...due,
          earliest: timeOfDay(due.earliest),
          latest: timeOfDay(due.latest),
        })),
      };
      all.push({ ...run, vehicle: fitting.find(({ id }) => !takenBy(all, run, "vehicle", id))?.id ?? "" });
    }
  }
  return all;
}

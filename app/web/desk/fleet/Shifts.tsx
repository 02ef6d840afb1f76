// Who drives on a kind of day: runs that name a van and a driver, vehicle types that name neither, or both.

import type { Clock } from "../../shared/clock";
import { clockTime, counted } from "../../shared/format";
import { sum } from "../core/numbers";
import type { Cell } from "../forms/draft";
import type { Location } from "../places/places";
import { FleetFields } from "../setup/FleetFields";
import { isTimeOfDay, type Setup, timeOfDayIn, USUAL_SETUP, USUAL_TYPE } from "../setup/setup";
import { Button } from "../ui/parts";
import { type Fleet, isBeyond, withShiftsAsRuns } from "./fleet";
import { RosterFields } from "./RosterFields";

const vansInUse = (fleet: Fleet) => fleet.vans.filter(({ active }) => active);

/** An agency that has entered its vans starts with a run for each. */
export function usualSetup(fleet: Fleet) {
  const count = vansInUse(fleet).length;
  const anyVan = { ...USUAL_TYPE, id: "run", count, seats: 0, wheelchairs: 0 };
  const runs = withShiftsAsRuns([], [anyVan], USUAL_SETUP, fleet, timeOfDayIn());
  return count ? { ...USUAL_SETUP, vehicles: [], runs } : USUAL_SETUP;
}

interface Props<T> {
  setup: Cell<T>;
  fleet: Fleet;
  clock?: Clock;
  known?: Location[];
}

export function Shifts<T extends Setup>({ fleet, clock, known, ...props }: Props<T>) {
  const setup = props.setup as unknown as Cell<Setup>;
  const { vehicles, runs = [], start, end } = setup.value;
  const timeOfDay = (time?: string | null) => (time ? timeOfDayIn(clock)(time) : "");
  const hours = { from: timeOfDay(start), until: timeOfDay(end) };
  const hasVans = vansInUse(fleet).length > 0;
  const plain = sum(vehicles, ({ count }) => count ?? 1);
  const turnIntoRuns = () =>
    setup.patch({ vehicles: [], runs: withShiftsAsRuns(runs, vehicles, { start, end }, fleet, timeOfDay) });
  return (
    <>
      {(hasVans || runs.length > 0) && (
        <RosterFields
          cell={setup.at("runs").or([])}
          fleet={fleet}
          hours={hours}
          note={({ value: run }) =>
            [run.from, run.until, hours.from, hours.until].every((time) => time && isTimeOfDay(time)) &&
            isBeyond(run, hours) && (
              <small>
                Callers get rides only from {clockTime(hours.from)} to {clockTime(hours.until)}. To use the
                whole run, change the day's Start or End.
              </small>
            )
          }
        />
      )}
      {hasVans && plain > 0 && (
        <p class="advice plain">
          No van or driver is named for the {counted(plain, "vehicle")} below.{" "}
          <Button class="link" onClick={turnIntoRuns}>
            Turn into runs
          </Button>
        </p>
      )}
      {!hasVans && (
        <p class="muted">
          To name each shift's van and driver, first add them under Agency, Vehicles and drivers.
        </p>
      )}
      {(vehicles.length > 0 || !runs.length) && (
        <FleetFields cell={setup.at("vehicles")} least={runs.length ? 0 : 1} {...{ clock, known }} />
      )}
    </>
  );
}

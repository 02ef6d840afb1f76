// What needs attention in the round, its fleet, and what its cost and risk are made of.

import type { Output } from "../../shared/api";
import { crewText, money, number, percent } from "../../shared/format";
import { settings } from "../../shared/settings";
import { mayBook, mayEdit } from "../core/session";
import { isPriced, type Plan, type Round, type Vehicle } from "../day/day";
import { cost, SelectLink, VehicleTag } from "../day/marks";
import type { OnRound } from "../day/store";
import { editDayRuns } from "../fleet/DayRuns";
import { EditRound } from "../setup/EditRound";
import { RISK_MODELS } from "../setup/RulesFields";
import { CallOffs } from "../taxis/CallOffs";
import { LostTrips } from "../trips/LostTrips";
import { openDialog } from "../ui/dialogs";
import { Button, Facts, Note } from "../ui/parts";
import { reporting } from "../ui/toast";
import { capacity } from "../vehicles/VehicleDetails";
import { Alerts } from "./Alerts";

export function Overview({ store }: OnRound) {
  const { round, plan, risk } = store.day;
  const { detail } = settings.value;
  return (
    <>
      <div class="card-head">
        <h2>Overview</h2>
      </div>
      <Alerts store={store} />
      <Driverless store={store} />
      {mayBook.value && <CallOffs date={round.start.slice(0, 10)} version={round.version} />}
      <Fleet store={store} />
      <LostTrips of={{ round_id: round.id }} version={round.version} />
      {plan && plan.objective > 0 && (detail || isPriced(round)) && (
        <Costs round={round} costs={plan.costs} />
      )}
      {risk && detail && <SeatRisk risk={risk} />}
    </>
  );
}

/** An agency that names no drivers at all is not warned. */
function Driverless({ store: { day } }: OnRound) {
  const namesDrivers = day.round.vehicles.some(({ crew }) => crew?.driver);
  const lines = day.routes
    .filter(
      ({ type: { crew }, stops, end }) => crew && !crew.driver && stops.length && end > (day.present ?? 0),
    )
    .map(({ name, start }) => `${name}, which leaves at ${day.clock.time(start)}`);
  return (
    namesDrivers &&
    lines.length > 0 && <Note tone="warn" title="These runs have riders, but no driver:" lines={lines} />
  );
}

function Fleet({ store }: OnRound) {
  const { day } = store;
  const tags = (vehicles: Vehicle[]) =>
    vehicles.length > 0 && (
      <div class="tags">
        {vehicles.map((vehicle) => (
          <SelectLink key={vehicle.name} store={store} to={{ vehicle: vehicle.name }}>
            <VehicleTag vehicle={vehicle} />
          </SelectLink>
        ))}
      </div>
    );
  return (
    <>
      <h3>
        Fleet{" "}
        {mayEdit.value && (
          <Button
            class="link"
            aria-label="Change the fleet"
            onClick={
              day.round.vehicles.some(({ crew }) => crew)
                ? reporting(() => editDayRuns(day.clock.dateOf(day.clock.start), day))
                : () => openDialog(<EditRound day={day} />)
            }
          >
            Change
          </Button>
        )}
      </h3>
      <Facts
        facts={{
          ...Object.fromEntries(
            day.round.vehicles.map((type) =>
              type.crew ? [type.id, crewText(type.crew)] : [`${type.count} × ${type.id}`, capacity(type)],
            ),
          ),
          [day.plan ? "Not in use" : "In service"]: tags(
            day.unused.filter((vehicle) => !vehicle.outOfService),
          ),
          "Out of service": tags([...day.fleet.values()].filter((vehicle) => vehicle.outOfService)),
        }}
      />
    </>
  );
}

/** What is paid, where the round's costs are money. The penalties that steer the solver are detail. */
function Costs({ round, costs }: { round: Round; costs: Plan["costs"] }) {
  const written = (amount: number) => amount > 0 && (isPriced(round) ? money(amount) : cost(amount));
  const penalties = {
    Lateness: written(costs.lateness),
    Detours: written(costs.extra_ride),
    "Moved riders": written(costs.moves),
    "Unserved riders": written(costs.unserved),
  };
  return (
    <>
      <h3>Cost</h3>
      <Facts
        facts={{
          "Drivers' pay": written(costs.duty),
          Driving: written(costs.travel),
          Vehicles: written(costs.vehicles),
          ...(settings.value.detail && penalties),
        }}
      />
    </>
  );
}

const SeatRisk = ({ risk }: { risk: Output<"ScheduleRisk"> }) => (
  <>
    <h3>Seats</h3>
    <Facts facts={{ "Risk model": RISK_MODELS[risk.model], "Service rate": percent(risk.service_rate) }} />
    <p class="muted">
      The service rate is the share of bookings carried whole in {number(risk.scenarios)} simulated rounds.
      Seat risk is the chance of more riders than seats at a stop. Seats are held back to keep it within ψ.
    </p>
  </>
);

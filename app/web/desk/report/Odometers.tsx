import type { Clock } from "../../shared/clock";
import { distance } from "../../shared/format";
import { mayEdit } from "../core/session";
import type { Day } from "../day/day";
import { openDialog } from "../ui/dialogs";
import { Button, Table } from "../ui/parts";
import { Doubts, type Odometer, OdometerDialog } from "../vehicles/odometers";
import { SOURCES } from "./Summary";

interface Props {
  odometers: Odometer[];
  path: Day["path"];
  clock: Clock;
  onChange: () => void;
}

/** Each vehicle's readings, and what the report makes of them. */
export const Odometers = ({ odometers, path, clock, onChange }: Props) =>
  odometers.length > 0 && (
    <section class="card" aria-label="Odometers">
      <h2>Odometers</h2>
      <Table columns={["Vehicle", "Readings", { number: "Planned" }, { number: "Counted" }]}>
        {odometers.map((odometer) => {
          const { vehicle, readings } = odometer;
          const edit = () => openDialog(<OdometerDialog {...{ path, clock, vehicle }} onSaved={onChange} />);
          return (
            <tr key={vehicle}>
              <th scope="row">{vehicle}</th>
              <td>
                {readings.map(({ km, time }) => `${distance(km, 1)} at ${clock.time(time)}`).join(" · ") ||
                  "None"}{" "}
                {mayEdit.value && (
                  <Button class="link" aria-label={`Change the readings of ${vehicle}`} onClick={edit}>
                    Change
                  </Button>
                )}
                <Doubts odometer={odometer} clock={clock} />
              </td>
              <td class="number">{distance(odometer.planned_km, 1)}</td>
              <td class="number">
                {distance(odometer.vehicle_km, 1)}
                <small>{SOURCES[odometer.vehicle_km_source]}</small>
              </td>
            </tr>
          );
        })}
      </Table>
    </section>
  );

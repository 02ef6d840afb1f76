// The agency's vans and drivers, and the rosters that they work to.

import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { clockTime, joined, placeName } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { Check } from "../forms/fields";
import { addTemplate, editTemplate } from "../setup/templates";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Loading, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { capacity } from "../vehicles/VehicleDetails";
import { type Driver, type Fleet, nameIn, type Part, type Run, readFleet, type Van } from "./fleet";
import { EditDriver, EditVehicle, editRecord, Retire, setActive } from "./records";

async function readRosters(signal: AbortSignal) {
  const { items } = await api.get("/v1/templates", { signal });
  const runsOf = async (name: string): Promise<Run[]> =>
    (await api.get("/v1/templates/{name}", { path: { name }, signal })).runs;
  return Promise.all(items.map(async ({ name, runs }) => ({ name, runs: runs ? await runsOf(name) : [] })));
}

export function FleetPage() {
  const [found, onSaved] = useLive((signal) => Promise.all([readFleet(signal), readRosters(signal)]), []);
  const [retired, setRetired] = useState(false);
  if (!found) return <Loading />;
  const [fleet, rosters] = found;
  const shown = ({ active }: Van | Driver) => active || retired;
  const [vans, drivers] = [fleet.vans.filter(shown), fleet.drivers.filter(shown)];
  const row = (part: Part, record: Van | Driver, name: string, cells: ComponentChildren[]) => (
    <tr key={record.id}>
      <th scope="row">
        <Button class="link" onClick={reporting(() => editRecord(part, record.id, onSaved))}>
          {name}
        </Button>{" "}
        {!record.active && <Badge tone="plain">Retired</Badge>}
      </th>
      {[...cells, record.notes].map((cell) => (
        <td>{cell}</td>
      ))}
      <td class="number">
        <Button
          class="link minor"
          aria-label={`${record.active ? "Retire" : "Bring back"} ${name}`}
          onClick={
            record.active
              ? () => openDialog(<Retire {...{ part, record, onSaved }} />)
              : reporting(() => setActive(part, record.id, true).then(onSaved))
          }
        >
          {record.active ? "Retire" : "Bring back"}
        </Button>
      </td>
    </tr>
  );
  return (
    <>
      <Section
        title="Vans"
        action="Add a van"
        onAction={() => openDialog(<EditVehicle like={vans.at(-1)} onSaved={onSaved} />)}
      >
        {vans.length ? (
          <Table columns={["Number", "Riders look for", "Cabin", "Depot", "Notes", ""]}>
            {vans.map((van) => row("vehicle", van, van.id, [van.name, capacity(van), placeName(van.start)]))}
          </Table>
        ) : (
          <p class="muted">Add each van once, with its cabin and its depot.</p>
        )}
      </Section>
      <Section
        title="Drivers"
        action="Add a driver"
        onAction={() => openDialog(<EditDriver onSaved={onSaved} />)}
      >
        {drivers.length ? (
          <Table columns={["Name", "Phone", "Notes", ""]}>
            {drivers.map((driver) => row("driver", driver, driver.name, [driver.phone]))}
          </Table>
        ) : (
          <p class="muted">Manifests and riders' messages name the driver of each run.</p>
        )}
      </Section>
      {[...fleet.vans, ...fleet.drivers].some(({ active }) => !active) && (
        <Check label="Show those that are retired" checked={retired} onCheck={setRetired} />
      )}
      {rosters.map(({ name, runs }) => (
        <Section
          key={name}
          title={`Roster of “${name}”`}
          action="Edit"
          onAction={reporting(() => editTemplate(name, onSaved))}
        >
          <Roster runs={runs} fleet={fleet} />
        </Section>
      ))}
      <div class="actions">
        <Button onClick={reporting(() => addTemplate(rosters[0]?.name, onSaved))}>Add a kind of day</Button>
      </div>
    </>
  );
}

const Section = (props: {
  title: string;
  action: string;
  onAction: () => void;
  children: ComponentChildren;
}) => (
  <section class="card stack fleet" aria-label={props.title}>
    <div class="card-head">
      <h2>{props.title}</h2>
      <Button onClick={props.onAction}>{props.action}</Button>
    </div>
    {props.children}
  </section>
);

const Roster = ({ runs, fleet }: { runs: Run[]; fleet: Fleet }) =>
  runs.length ? (
    <Table columns={["Run", "Shift", "Van", "Driver", "Breaks from"]}>
      {runs.map((run) => (
        <tr key={run.id}>
          <th scope="row">{run.id}</th>
          <td>
            {clockTime(run.from)}–{clockTime(run.until)}
          </td>
          <td>{nameIn(fleet, "vehicle", run.vehicle)}</td>
          <td>{run.driver ? nameIn(fleet, "driver", run.driver) : <Badge tone="warn">No driver</Badge>}</td>
          <td>{joined((run.breaks ?? []).map(({ earliest }) => clockTime(earliest)))}</td>
        </tr>
      ))}
    </Table>
  ) : (
    <p class="muted">Its shifts name no vans or drivers yet. Edit it to turn them into runs.</p>
  );

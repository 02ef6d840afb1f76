// A list of runs in a form: a kind of day's roster, or a date's own.

import type { ComponentChildren } from "preact";
import { joined } from "../../shared/format";
import type { Cell } from "../forms/draft";
import { FieldRow, Labelled, ListField, NumberField, Select, TextField } from "../forms/fields";
import { TimeOfDayField } from "../forms/times";
import { PayFields, RestFields } from "../setup/FleetFields";
import { termsOf, USUAL_TYPE } from "../setup/setup";
import { Fold } from "../ui/parts";
import { type Fleet, type Part, type Run, recordName, recordsOf, takenBy, unusedId } from "./fleet";

interface Props {
  cell: Cell<Run[]>;
  fleet: Fleet;
  /** Times of day, which a new run starts with. */
  hours: { from: string; until: string };
  /** Whether the run is stored under its id, which then stays. */
  isStored?: (run: Run) => boolean;
  /** What is said beneath a run. */
  note?: (run: Cell<Run>) => ComponentChildren;
}

export function RosterFields({ cell, fleet, hours, isStored, note }: Props) {
  const runs = cell.value;
  const terms = termsOf(runs.at(-1) ?? USUAL_TYPE);
  return (
    <ListField cell={cell} noun="run" blank={{ ...terms, ...hours, id: unusedId(runs), vehicle: "" }}>
      {(run, remove) => (
        <fieldset class="run">
          <legend class="unseen">Run {run.value.id}</legend>
          <FieldRow>
            <TextField label="Run" cell={run.at("id")} required readOnly={isStored?.(run.value)} />
            <TimeOfDayField label="From" cell={run.at("from")} required />
            <TimeOfDayField label="Until" cell={run.at("until")} required />
            <CrewField part="vehicle" {...{ run, runs, fleet }} />
            <CrewField part="driver" {...{ run, runs, fleet }} />
            {remove}
          </FieldRow>
          {note?.(run)}
          <Fold summary="Breaks and pay">
            <Terms run={run} />
          </Fold>
        </fieldset>
      )}
    </ListField>
  );
}

/** Those who are free come first, and the others say where they are. */
function CrewField({ part, run, runs, fleet }: { part: Part; run: Cell<Run>; runs: Run[]; fleet: Fleet }) {
  const chosen = run.value[part];
  const options = recordsOf(fleet, part)
    .filter(({ id, active }) => active || id === chosen)
    .map((record) => ({ record, other: takenBy(runs, run.value, part, record.id) }))
    .sort((a, b) => Number(Boolean(a.other)) - Number(Boolean(b.other)))
    .map(
      ({ record, other }) => [record.id, joined([recordName(record), other && `on ${other.id}`])] as const,
    );
  const isVan = part === "vehicle";
  return (
    <Labelled label={isVan ? "Van" : "Driver"}>
      <Select
        name={run.at(part).name}
        required={isVan}
        options={[["", isVan ? "Choose a van" : "No driver yet"], ...options]}
        value={chosen}
        onSelect={(id) => run.patch(isVan ? { vehicle: id } : { driver: id || null })}
      />
    </Labelled>
  );
}

const Terms = ({ run }: { run: Cell<Run> }) => (
  <>
    <RestFields terms={run} />
    <ListField
      cell={run.at("breaks").or([])}
      noun="break at a set time"
      most={4}
      blank={{ duration_min: 30 } as NonNullable<Run["breaks"]>[number]}
    >
      {(due, remove) => (
        <FieldRow>
          <TimeOfDayField label="Break starts from" cell={due.at("earliest")} required />
          <TimeOfDayField label="Break starts by" cell={due.at("latest")} />
          <NumberField label="Minutes" cell={due.at("duration_min")} min={1} required />
          {remove}
        </FieldRow>
      )}
    </ListField>
    <PayFields terms={run} />
  </>
);

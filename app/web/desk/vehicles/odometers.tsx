// A vehicle's odometer readings, which a dispatcher can add, correct and delete, also after the day.

import { useEffect, useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { type Clock, millis } from "../../shared/clock";
import { distance, kmPerUnit, unitName } from "../../shared/format";
import { api } from "../core/session";
import type { Day } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { FieldRow, ListField, NumberField } from "../forms/fields";
import { MomentField } from "../forms/times";
import { toast, toastError } from "../ui/toast";

export type Odometer = Output<"Odometer">;
type Reading = Output<"Reading">;

const ODOMETER = "/v1/rounds/{round_id}/vehicles/{vehicle}/odometer";

export const Doubts = ({ odometer, clock }: { odometer?: Odometer; clock: Clock }) =>
  odometer?.doubts.map(({ since, until, km, planned_km }) => (
    <p class="advice warn">
      Not counted: {distance(km)} in {clock.span(since, until)}, where about {distance(planned_km)} were
      planned.
    </p>
  ));

interface Props {
  path: Day["path"];
  clock: Clock;
  vehicle: string;
  onSaved?: () => void;
}

export function OdometerDialog({ path: round, clock, vehicle, onSaved }: Props) {
  const path = { ...round, vehicle };
  const [stored, setStored] = useState<{ odometer?: Odometer }>();
  const draft = useDraft({ readings: [] as Reading[] });

  async function read() {
    const { items } = await api.get("/v1/rounds/{round_id}/odometers", { path: round });
    return items.find((odometer) => odometer.vehicle === vehicle);
  }

  useEffect(() => {
    read().then((odometer) => {
      setStored({ odometer });
      draft.patch({ readings: odometer?.readings ?? [] });
    }, toastError);
  }, []);

  async function act() {
    const { readings } = draft.value;
    const before = stored?.odometer?.readings ?? [];
    const isKept = ({ time }: Reading) => readings.some((reading) => millis(reading.time) === millis(time));
    // What an earlier try has deleted is no longer there.
    const left = (await read())?.readings.filter(({ time }) => before.some((old) => old.time === time)) ?? [];
    for (const { time } of left.filter((reading) => !isKept(reading)))
      await api.delete(ODOMETER, { path, query: { time } });
    for (const body of readings.filter((reading) => !before.includes(reading)))
      await api.post(ODOMETER, { path, body });
    toast(`Saved the readings of ${vehicle}.`);
    onSaved?.();
  }

  return (
    <FormDialog title={`Odometer of ${vehicle}`} action="Save" act={act}>
      <p class="muted">A reading's time says where it was taken, and so which driving it measures.</p>
      <Doubts odometer={stored?.odometer} clock={clock} />
      {stored && (
        <ListField cell={draft.at("readings")} noun="reading" blank={{} as Reading}>
          {(reading, remove) => (
            <FieldRow>
              <MomentField label="Time" cell={reading.at("time")} clock={clock} required />
              <NumberField
                label={`Reading, ${unitName()}s`}
                cell={reading.at("km")}
                scale={1 / kmPerUnit()}
                required
              />
              {remove}
            </FieldRow>
          )}
        </ListField>
      )}
    </FormDialog>
  );
}

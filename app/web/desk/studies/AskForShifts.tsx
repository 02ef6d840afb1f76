// Starts a study of what shifts a kind of day needs.

import type { Input, Output } from "../../shared/api";
import { addDays } from "../../shared/clock";
import { counted } from "../../shared/format";
import { api } from "../core/session";
import { today } from "../days/agency";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Check, Choice, CountField, DateField, FieldRow, NumberField } from "../forms/fields";
import { Fold } from "../ui/parts";

const MOST_DAYS = 31;
const WEEKDAYS = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const AS_IN_THE_KIND = "As in the kind of day";

type Draft = Omit<Input<"RosterRequest">, "dates"> & { from: string; until: string; weekdays: string[] };

interface Props {
  kinds: string[];
  last?: Output<"RosterQuestion">;
  onStarted: () => void;
}

export function AskForShifts({ kinds, last, onStarted }: Props) {
  const draft = useDraft<Draft>({
    ...(last?.terms ?? { own_share: 0.97, shortest_hours: 4, demand: 1 }),
    template: kinds.find((kind) => kind === last?.template) ?? kinds[0] ?? "",
    from: addDays(today(), -14),
    until: addDays(today(), -1),
    weekdays: WEEKDAYS.slice(0, 5),
  });
  const { from, until, weekdays, ...terms } = draft.value;
  const dates =
    from && until ? datesBetween(from, until).filter((date) => weekdays.includes(weekday(date))) : [];
  const fault =
    dates.length > MOST_DAYS ? `gives more than ${MOST_DAYS} days` : !dates.length && "gives no days";

  async function act(headers: Once) {
    await api.post("/v1/studies/rosters", { body: { ...terms, dates }, headers });
    onStarted();
  }

  if (!kinds.length) {
    return (
      <FormDialog title="Propose shifts">
        <p>First make a kind of day in the calendar. It gives the hours, the depot and the kind of van.</p>
      </FormDialog>
    );
  }
  const choose = (day: string) => (chosen: boolean) =>
    draft.patch({ weekdays: WEEKDAYS.filter((each) => (each === day ? chosen : weekdays.includes(each))) });
  return (
    <FormDialog title="Propose shifts" action="Start" wide draft={draft} act={act}>
      <FieldRow>
        <Choice label="Kind of day" cell={draft.at("template")} options={kinds.map((kind) => [kind, kind])} />
        <DateField label="Trips from" cell={draft.at("from")} required />
        <DateField
          label="Until"
          cell={draft.at("until")}
          required
          fault={fault}
          hint={counted(dates.length, "day")}
        />
      </FieldRow>
      <div class="actions" role="group" aria-label="Days of the week">
        {WEEKDAYS.map((day) => (
          <Check key={day} label={day} checked={weekdays.includes(day)} onCheck={choose(day)} />
        ))}
      </div>
      <FieldRow>
        <NumberField
          label="Trips in your own vans (%)"
          cell={draft.at("own_share")}
          scale={100}
          min={50}
          max={100}
        />
        <NumberField
          label="Cost of a paid hour"
          cell={draft.at("hourly_cost")}
          placeholder={AS_IN_THE_KIND}
        />
        <NumberField
          label="Cost of a taxi"
          cell={draft.at("taxi_cost")}
          placeholder="As your providers charge"
        />
      </FieldRow>
      <Fold summary="Shifts, breaks, vans and growth">
        <FieldRow>
          <NumberField label="Shortest shift (hours)" cell={draft.at("shortest_hours")} min={1} max={16} />
          <NumberField
            label="Longest shift (hours)"
            cell={draft.at("longest_hours")}
            min={1}
            max={16}
            placeholder={AS_IN_THE_KIND}
          />
          <CountField
            label="Most vans"
            cell={draft.at("most_vans")}
            min={1}
            max={1000}
            required={false}
            placeholder="Any"
          />
        </FieldRow>
        <FieldRow>
          <NumberField
            label="A break after (hours)"
            cell={draft.at("break_after_hours")}
            min={1}
            max={16}
            placeholder={AS_IN_THE_KIND}
          />
          <NumberField
            label="Break (minutes)"
            cell={draft.at("break_min")}
            min={5}
            max={120}
            placeholder={AS_IN_THE_KIND}
          />
          <NumberField
            label="Demand (% of those days')"
            cell={draft.at("demand")}
            scale={100}
            min={25}
            max={300}
          />
        </FieldRow>
      </Fold>
    </FormDialog>
  );
}

const weekday = (date: string) => WEEKDAYS[(new Date(date).getUTCDay() + 6) % 7] ?? "";

/** Of a longer span, enough to tell that it is too long. */
const datesBetween = (from: string, until: string) =>
  Array.from({ length: 7 * (MOST_DAYS + 1) }, (_, days) => addDays(from, days)).filter(
    (date) => date <= until,
  );

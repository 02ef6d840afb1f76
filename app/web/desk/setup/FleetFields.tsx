// The vehicle types of a round: their cabins, their depots, and their drivers' shifts, breaks and pay.

import type { ComponentChildren } from "preact";
import type { Input } from "../../shared/api";
import type { Clock } from "../../shared/clock";
import { clockTime } from "../../shared/format";
import { settings } from "../../shared/settings";
import type { Cell } from "../forms/draft";
import {
  CountField,
  type FieldProps,
  FieldRow,
  ListField,
  NamesField,
  NumberField,
  ParsedField,
  TextField,
} from "../forms/fields";
import { MomentField, readTimeOfDay } from "../forms/times";
import { PlaceField } from "../places/PlaceField";
import type { Location } from "../places/places";
import { Fold } from "../ui/parts";
import { isTimeOfDay, type Terms, USUAL_TYPE, type VehicleType } from "./setup";

const HOURS = { scale: 1 / 60, placeholder: "no limit" };

interface Context {
  /** Of a setup that is stored. */
  clock?: Clock;
  /** Places to choose a depot from. */
  known?: Location[];
}

/** A time within hours that may themselves be changing in the same form. */
export function SetupTime({ clock, ...props }: FieldProps<string> & Pick<Context, "clock">) {
  if (clock?.needsDay) return <MomentField clock={clock} {...props} />;
  const show = (time: string) => (clock && !isTimeOfDay(time) ? clock.time(time) : clockTime(time));
  return <ParsedField show={show} parse={readTimeOfDay} {...props} />;
}

/** A round's runs are changed elsewhere, and are left as they are. */
export function FleetFields({
  cell,
  least = 1,
  ...context
}: Context & { cell: Cell<VehicleType[]>; least?: number }) {
  const blank = {
    ...USUAL_TYPE,
    id: `van${cell.value.length + 1}`,
    count: 1,
    start: cell.value[0]?.start ?? {},
  };
  return (
    <ListField cell={cell} noun="vehicle type" blank={blank} least={least}>
      {(type, remove) => !type.value.crew && <TypeFields type={type} remove={remove} {...context} />}
    </ListField>
  );
}

function TypeFields({
  type,
  remove,
  clock,
  known,
}: Context & { type: Cell<VehicleType>; remove: ComponentChildren }) {
  // A place on a travel matrix is a row of it, which no map can give.
  const isMapped = typeof type.value.start.index !== "number";
  return (
    <fieldset>
      <legend>Vehicle type</legend>
      <FieldRow>
        <TextField label="Type" cell={type.at("id")} required />
        <CountField label="Vehicles" cell={type.at("count")} max={1000} />
        <CountField label="Seats" cell={type.at("seats")} />
        <CountField label="Wheelchairs" cell={type.at("wheelchairs")} />
        {remove}
      </FieldRow>
      {isMapped && <PlaceField label="Depot" cell={type.at("start")} known={known} />}
      <Fold summary="Shift, breaks and pay">
        <FieldRow>
          <SetupTime
            label="Shift from"
            cell={type.at("available_from")}
            clock={clock}
            placeholder="round's start"
          />
          <SetupTime
            label="Shift until"
            cell={type.at("available_until")}
            clock={clock}
            placeholder="round's end"
          />
          <NumberField label="Longest duty, hours" cell={type.at("max_duration_min")} {...HOURS} />
        </FieldRow>
        <RestFields terms={type} />
        <ListField
          cell={type.at("breaks").or([])}
          noun="break at a set time"
          blank={{ duration_min: 30 } as Input<"Break">}
        >
          {(due, removeBreak) => (
            <FieldRow>
              <SetupTime label="Break starts from" cell={due.at("earliest")} clock={clock} required />
              <SetupTime label="Break starts by" cell={due.at("latest")} clock={clock} required />
              <NumberField label="Minutes" cell={due.at("duration_min")} min={1} required />
              {removeBreak}
            </FieldRow>
          )}
        </ListField>
        <PayFields terms={type} />
        {isMapped && (
          <PlaceField label="Ends at, if not at its depot" cell={type.at("end")} known={known} optional />
        )}
      </Fold>
      <CabinFields cabin={type} />
    </fieldset>
  );
}

/** What a vehicle type shares with a run, or with a van's record. */
type Fields<T> = { at<K extends keyof T & string>(key: K): Cell<T[K]> };
type Cabin = Pick<VehicleType, "layouts" | "features">;

export const RestFields = ({ terms }: { terms: Fields<Terms> }) => (
  <FieldRow>
    <NumberField label="Break after, hours" cell={terms.at("max_work_min")} {...HOURS} />
    <NumberField label="Lasting, minutes" cell={terms.at("break_min")} min={1} required />
  </FieldRow>
);

export function PayFields({ terms }: { terms: Fields<Terms> }) {
  const { currency } = settings.value;
  return (
    <FieldRow>
      <NumberField
        label={`Pay an hour, ${currency}`}
        cell={terms.at("cost_per_duty_min")}
        scale={60}
        required
      />
      <NumberField
        label={`Or by the shift, ${currency} an hour`}
        cell={terms.at("cost_per_shift_min")}
        scale={60}
        placeholder="busy or not"
      />
      <NumberField label={`Cost if used, ${currency}`} cell={terms.at("fixed_cost")} required />
    </FieldRow>
  );
}

export const CabinFields = ({ cabin }: { cabin: Fields<Cabin> }) => (
  <Fold summary="Folding seats and features">
    <p class="muted">A layout is another way to set the cabin up during the day.</p>
    <ListField cell={cabin.at("layouts").or([])} noun="layout" blank={{} as Input<"Layout">}>
      {(layout, removeLayout) => (
        <FieldRow>
          <CountField label="Seats in this layout" cell={layout.at("seats")} />
          <CountField label="Wheelchairs in this layout" cell={layout.at("wheelchairs")} />
          {removeLayout}
        </FieldRow>
      )}
    </ListField>
    <NamesField label="Features" cell={cabin.at("features")} placeholder="such as lift" />
  </Fold>
);

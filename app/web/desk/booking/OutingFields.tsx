// Where and when a rider goes, and comes back: what a phone booking and a standing order share.

import type { Input } from "../../shared/api";
import type { Clock } from "../../shared/clock";
import type { Bound, Cell } from "../forms/draft";
import { focusField } from "../forms/FormDialog";
import { Check, FieldRow, ListField, type Maybe } from "../forms/fields";
import type { Party } from "../forms/PartyFields";
import { TimeOfDayField } from "../forms/times";
import { PlaceField } from "../places/PlaceField";
import type { Location } from "../places/places";

export const WILL_CALL = "will_call";
const MOST_FURTHER_STOPS = 4;
const HALF_A_DAY_MS = 12 * 3_600_000;

export interface Leg {
  dropoff?: Maybe<Input<"Place">>;
  pickup_time?: Maybe<string>;
  appointment_time?: Maybe<string>;
}

export interface Outing extends Leg, Party {
  pickup?: Maybe<Input<"Place">>;
  onward: Leg[];
  return_time?: Maybe<string>;
}

/** As the API takes it. The form is not sent until each of its places has a position. */
export const outingDocument = ({
  pickup,
  dropoff,
  pickup_time,
  appointment_time,
  onward,
  return_time,
}: Outing) =>
  ({ pickup, dropoff, pickup_time, appointment_time, onward, return_time }) as Pick<
    Input<"PhoneBooking">,
    "pickup" | "dropoff" | "pickup_time" | "appointment_time" | "onward" | "return_time"
  >;

interface Props {
  draft: Cell<Outing>;
  known: Location[];
  usual: Location[];
  /** Of the round that it is for, if any. */
  clock?: Clock;
}

export function OutingFields({ draft, clock, ...places }: Props) {
  const { pickup_time: leaves, appointment_time: arrives, onward } = draft.value;
  /** Whether a time is past midnight, after the last of so many legs before it. */
  const isNextDay = (time: Maybe<string>, legs: number) => {
    const earlier = [draft.value, ...onward]
      .slice(0, legs)
      .flatMap((leg) => [leg.pickup_time, leg.appointment_time]);
    return earlier.some((before) => time && before && isPastMidnight(time, before));
  };
  const back = draft.at("return_time");
  return (
    <div class="stack">
      <div class="halves">
        <PlaceField
          label="From"
          cell={draft.at("pickup")}
          {...places}
          onChoose={() => focusField("dropoff")}
        />
        <PlaceField
          label="To"
          cell={draft.at("dropoff")}
          {...places}
          onChoose={() => focusField("pickup_time")}
        />
      </div>
      <FieldRow>
        <TimeOfDayField
          label="Pick up at"
          cell={draft.at("pickup_time")}
          clock={clock}
          fault={!leaves && !arrives && NO_TIME}
        />
        <TimeOfDayField label="Or arrive by" cell={draft.at("appointment_time")} clock={clock} />
        <TimeOrCall
          labels={["Return at", "Will call to return"]}
          cell={back}
          clock={clock}
          nextDay={isNextDay(back.value, onward.length + 1)}
        />
      </FieldRow>
      <ListField cell={draft.at("onward")} noun="stop before the return" blank={{}} most={MOST_FURTHER_STOPS}>
        {(leg, remove, i) => (
          <fieldset>
            <legend>Stop {i + 2}</legend>
            <PlaceField label="Then to" cell={leg.at("dropoff")} {...places} />
            <FieldRow>
              <TimeOrCall
                labels={["Leave at", "Will call"]}
                cell={leg.at("pickup_time")}
                clock={clock}
                nextDay={isNextDay(leg.value.pickup_time, i + 1)}
                fault={!leg.value.pickup_time && !leg.value.appointment_time && NO_TIME}
              />
              <TimeOfDayField label="Or be there by" cell={leg.at("appointment_time")} clock={clock} />
              {remove}
            </FieldRow>
          </fieldset>
        )}
      </ListField>
    </div>
  );
}

/** From 12 hours on, the service takes it for an afternoon that has lost its pm, and refuses it. */
function isPastMidnight(time: string, before: string) {
  const ms = (timeOfDay: string) => Date.parse(`1970-01-01T${timeOfDay}Z`);
  return ms(before) - ms(time) > HALF_A_DAY_MS;
}

export const NO_TIME = "is needed, or else a time to arrive by";

interface TimeOrCallProps {
  labels: [time: string, call: string];
  cell: Bound<Maybe<string>>;
  nextDay: boolean;
  clock?: Clock;
  fault?: string | false;
}

export function TimeOrCall({ labels: [time, call], cell, nextDay, ...props }: TimeOrCallProps) {
  const calls = cell.value === WILL_CALL;
  const onCheck = (checked: boolean) => {
    cell.value = checked ? WILL_CALL : null;
  };
  return (
    <>
      <TimeOfDayField
        label={time}
        cell={calls ? { name: cell.name, value: null } : cell}
        disabled={calls}
        hint={nextDay && "The next day"}
        {...props}
      />
      <Check label={call} checked={calls} onCheck={onCheck} />
    </>
  );
}

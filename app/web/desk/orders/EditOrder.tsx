import { useSignal } from "@preact/signals";
import type { Input } from "../../shared/api";
import { type Outing, OutingFields, outingDocument } from "../booking/OutingFields";
import { api } from "../core/session";
import type { Rider } from "../day/day";
import { BillingFields, billingOf, billingText } from "../forms/BillingFields";
import type { Seen } from "../forms/clash";
import { type Cell, changed, useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { Checks, CountField, DateField, FieldRow, ListField, TextField } from "../forms/fields";
import { PartyFields, statedParty } from "../forms/PartyFields";
import { refusal } from "../forms/problems";
import type { Location } from "../places/places";
import { Button, Fold } from "../ui/parts";
import { ORDER, type Order, orderParty, WEEKDAY_OPTIONS } from "./order";
import { reviewOf, toastReached } from "./outcomes";

const MOST_WEEKS_APART = 8;
const AS_ON_RECORD = { load: undefined, wheelchairs: undefined, needs: undefined };

type Fields = Outing &
  Pick<Order, "from" | "until" | "fare" | "funder" | "purpose" | "notes"> &
  Required<Pick<Order, "weekdays" | "every_weeks" | "except" | "holds">>;

interface Props {
  rider: Rider;
  places: Location[];
  /** Without it, one is added. */
  order?: Order;
  seen?: Seen;
  onSaved: () => void;
}

export function EditOrder({ rider, places, order, seen, onSaved }: Props) {
  const before: Fields = {
    pickup: rider.home,
    onward: [],
    weekdays: [],
    every_weeks: 1,
    except: [],
    holds: [],
    ...order,
  };
  const draft = useDraft(before);

  const override = useSignal(false);

  function save(headers: Guard, dry_run: boolean) {
    const { weekdays, every_weeks, from, until, except, holds } = draft.value;
    if (!weekdays.length) throw refusal("", "tick at least one day of the week");
    const body = {
      ...outingDocument(draft.value),
      ...statedParty(draft.value),
      ...billingOf(draft.value),
      notes: draft.value.notes,
      weekdays,
      every_weeks,
      from,
      until,
      except,
      holds,
    };
    const call = { query: { dry_run, override: override.value }, headers };
    return order
      ? api.patch(ORDER, {
          ...call,
          path: { order_id: order.id },
          body: changed<Fields>(before, {
            ...draft.value,
            ...statedParty(draft.value),
          }) as Input<"OrderPatch">,
        })
      : api.post("/v1/standing-orders", { ...call, body: { ...body, rider_id: rider.id } });
  }

  const review = async (headers: Guard) => reviewOf(await save(headers, true), "Save, with these trips");

  async function act(headers: Guard) {
    toastReached(await save(headers, false));
    onSaved();
  }

  return (
    <FormDialog
      title={`Standing order of ${rider.name}`}
      action="Save"
      {...{ draft, seen, review, act, override }}
    >
      <OutingFields draft={draft} known={places} usual={places} />
      <Dates draft={draft} />
      <Fold summary={`Party: ${orderParty(draft.value) || "as on the rider's record"}`}>
        <PartyFields cell={draft} known={rider} />
        {orderParty(draft.value) && (
          <Button onClick={() => draft.patch(AS_ON_RECORD)}>Follow the rider's record</Button>
        )}
      </Fold>
      <Fold summary={`Billing and notes: ${billingText(draft.value) || "as on the rider's record"}`}>
        <BillingFields cell={draft} usual={rider} />
        <TextField label="Notes for each ride" cell={draft.at("notes")} />
      </Fold>
    </FormDialog>
  );
}

function Dates({ draft }: { draft: Cell<Fields> }) {
  const { every_weeks: weeks } = draft.value;
  return (
    <>
      <Checks legend="On" cell={draft.at("weekdays")} options={WEEKDAY_OPTIONS} />
      <FieldRow>
        <CountField
          label="Every how many weeks"
          cell={draft.at("every_weeks")}
          min={1}
          max={MOST_WEEKS_APART}
        />
        <DateField
          label="First day"
          cell={draft.at("from")}
          required={weeks > 1}
          hint={weeks > 1 && "Its week is the first"}
        />
        <DateField label="Last day" cell={draft.at("until")} />
      </FieldRow>
      <ListField cell={draft.at("except")} noun="date to skip" blank="">
        {(date, remove) => (
          <FieldRow>
            <DateField label="No ride on" cell={date} required />
            {remove}
          </FieldRow>
        )}
      </ListField>
      <ListField cell={draft.at("holds")} noun="hold" blank={{} as Input<"Hold">}>
        {(hold, remove) => (
          <FieldRow>
            <DateField label="On hold from" cell={hold.at("from")} required />
            <DateField label="On hold until" cell={hold.at("until")} hint="Or empty, until further notice" />
            {remove}
          </FieldRow>
        )}
      </ListField>
    </>
  );
}

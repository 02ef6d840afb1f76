// Who is on the phone: a known rider, or a new one.

import { useRef } from "preact/hooks";
import { joined } from "../../shared/format";
import type { Day } from "../day/day";
import { Combobox } from "../forms/Combobox";
import type { Cell } from "../forms/draft";
import { focusField } from "../forms/FormDialog";
import { Checkbox, FieldRow, TextField } from "../forms/fields";
import type { Location } from "../places/places";
import type { Call } from "./call";
import { type Caller, findCallers } from "./callers";

/** `kept` is the id of a new rider whose record has been made. */
export function CallerFields({ draft, day, kept }: { draft: Cell<Call>; day?: Day; kept?: string }) {
  const { name, caller } = draft.value;
  /** The record that the places and the party were filled in from. */
  const filledFrom = useRef(caller);

  /** A new rider's name may be corrected. Typing over anyone else's looks for another rider. */
  const onText = (text: string) =>
    draft.patch({ name: text, caller: caller?.isNew && caller.id !== kept ? caller : undefined });

  function choose(chosen: Caller, to?: Location) {
    const before = filledFrom.current;
    // Nothing of another rider's is carried over, and nothing that was typed for a new one is lost.
    if (before && !before.isNew && before.id !== chosen.id) {
      draft.patch({ pickup: null, dropoff: null, onward: [], notes: null });
      draft.patch({ load: undefined, wheelchairs: undefined, needs: undefined });
    }
    const { pickup, dropoff } = draft.value;
    draft.patch({ caller: chosen, name: chosen.name, pickup: chosen.home ?? pickup, dropoff: to ?? dropoff });
    filledFrom.current = chosen;
    focusField(chosen.isNew ? "phone" : !chosen.home ? "pickup" : to ? "pickup_time" : "dropoff");
  }

  return (
    <>
      <Combobox
        label="Rider"
        name="rider_id"
        text={name}
        placeholder="A few letters of the name, or a phone number"
        required
        fault={!caller && "pick one from the list, or “New rider”"}
        onText={onText}
        search={(text) => findCallers(day, text, choose)}
      />
      {caller?.isNew ? (
        <FieldRow>
          <TextField label="Phone" type="tel" cell={draft.at("phone")} hint="This is a new rider" />
          <Checkbox label="The pickup is their home" cell={draft.at("fromHome")} />
        </FieldRow>
      ) : (
        (caller?.phone || caller?.notes) && <p class="muted">{joined([caller.phone, caller.notes], " · ")}</p>
      )}
    </>
  );
}

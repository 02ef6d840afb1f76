// A booking with all its fields, for adding one or changing one.

import { useRef } from "preact/hooks";
import type { Input } from "../../shared/api";
import { iso, MINUTE, millis } from "../../shared/clock";
import { stopName } from "../../shared/format";
import { type Day, isOnMatrix, STOP_KINDS, type StopKind } from "../day/day";
import type { Cell } from "../forms/draft";
import { Check, Checkbox, FieldRow, TextField } from "../forms/fields";
import { type KnownParty, type Party, PartyFields } from "../forms/PartyFields";
import { MomentField } from "../forms/times";
import { MatrixRow } from "../places/MatrixRow";
import { PlaceField } from "../places/PlaceField";
import { placesOf } from "../places/places";

/** As in a booking file that gives only a pickup time. */
const USUAL_WINDOW_MIN = 15;

export type Booking = Party &
  Pick<Input<"Request-Input">, "id" | "rider_id" | "private" | "will_call" | StopKind>;

interface Props {
  day: Day;
  draft: Cell<Booking>;
  /** The party of a booking that exists. */
  known?: KnownParty;
}

export const BookingFields = ({ day, draft, known }: Props) => (
  <>
    <FieldRow>
      <TextField label="Rider id" cell={draft.at("rider_id")} />
      <TextField label="Booking id" cell={draft.at("id")} required readOnly={Boolean(known)} />
    </FieldRow>
    {STOP_KINDS.map((kind) => (
      <StopFields day={day} kind={kind} stop={draft.at(kind)} />
    ))}
    <PartyFields cell={draft} known={known} />
    <FieldRow>
      <Checkbox label="Rides alone" cell={draft.at("private")} />
      <Checkbox label="Will call when ready" cell={draft.at("will_call")} />
    </FieldRow>
  </>
);

function StopFields({ day, kind, stop }: { day: Day; kind: StopKind; stop: Cell<Input<"Stop">> }) {
  const { clock } = day;
  const { earliest, latest } = stop.value;
  /** The window stays as wide as it was, or as is usual, until its end is typed by hand. */
  const width = useRef(latest ? earliest && millis(latest) - millis(earliest) : USUAL_WINDOW_MIN * MINUTE);

  function follow(opens: string | null) {
    if (kind === "pickup" && opens && width.current)
      stop.patch({ latest: iso(Math.min(millis(opens) + width.current, clock.end)) });
  }

  function stopFollowing(closes: string | null) {
    width.current = closes ? null : USUAL_WINDOW_MIN * MINUTE;
  }

  return (
    <fieldset>
      <legend>{stopName(kind)}</legend>
      {isOnMatrix(day) ? (
        <FieldRow>
          <TextField label="Place" cell={stop.at("label")} />
          <MatrixRow day={day} cell={stop.at("index")} />
        </FieldRow>
      ) : (
        <PlaceField label="Place" cell={stop} known={placesOf(day.round)} />
      )}
      <FieldRow>
        <MomentField label="Earliest" cell={stop.at("earliest")} clock={clock} onValue={follow} />
        <MomentField label="Latest" cell={stop.at("latest")} clock={clock} onValue={stopFollowing} />
        <Check
          label="May be late"
          checked={stop.value.window === "soft"}
          onCheck={(soft) => stop.patch({ window: soft ? "soft" : "hard" })}
        />
      </FieldRow>
    </fieldset>
  );
}

import { useId } from "preact/hooks";
import { api } from "../core/session";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Checkbox, type Maybe, TextField } from "../forms/fields";
import { TripLine } from "./lists";
import { announceTrip } from "./outcome";
import { isWaiting, laterLegs, legsName, type OnTrip, pickupOf, riderOf } from "./stored";

const USUAL_REASONS = [
  "Rider is unwell",
  "Appointment changed",
  "Found another ride",
  "Booked by mistake",
  "Weather",
];

export function CancelTrip({ trip, etag }: OnTrip) {
  const reasons = useId();
  const draft = useDraft({ reason: null as Maybe<string>, later_legs: true });
  const later = laterLegs(trip).filter((leg) => isWaiting(leg) || leg.state === "referred");

  async function act(headers: Once) {
    const path = { trip_id: trip.id };
    const outcome = await api.post("/v1/trips/{trip_id}/cancel", { path, body: draft.value, headers });
    const along = draft.value.later_legs && later.length ? `, and ${legsName(later)}` : "";
    const isNews = !outcome.messages.some(({ code }) => code === "already_cancelled");
    const what = isNews ? `Cancelled the trip of ${riderOf(trip)}${along}.` : "It was cancelled already.";
    announceTrip(what, outcome);
  }

  return (
    <FormDialog
      title={`Cancel the trip of ${riderOf(trip)}?`}
      action="Cancel trip"
      danger
      dismiss="Keep it"
      seen={{ etag }}
      act={act}
    >
      <TripLine trip={trip} />
      <TextField label="Reason" cell={draft.at("reason")} list={reasons} />
      <datalist id={reasons}>
        {USUAL_REASONS.map((reason) => (
          <option value={reason} />
        ))}
      </datalist>
      {later.length > 0 && (
        <Checkbox
          label={`Cancel ${legsName(later)} too (${later.map(pickupOf).join(", ")})`}
          cell={draft.at("later_legs")}
        />
      )}
      <p class="muted">
        It stays on record, and can be reinstated.{trip.order_id && " The standing order goes on."}
      </p>
    </FormDialog>
  );
}

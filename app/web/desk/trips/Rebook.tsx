// Gives a trip another time or date, or brings a lost one back. Both are checked and promised like a booking.

import { useSignal } from "@preact/signals";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { ApiError, type Input } from "../../shared/api";
import { askedTimes } from "../booking/call";
import { DateChoice } from "../booking/DateChoice";
import { NO_TIME, TimeOrCall } from "../booking/OutingFields";
import { offerLines, offerReview, promiseOf, Refusal } from "../booking/offers";
import { api } from "../core/session";
import { shownDay } from "../day/store";
import { agency, spokenDate } from "../days/agency";
import { changed, useDraft } from "../forms/draft";
import { FormDialog, focusField, type Guard, type Once, type Review } from "../forms/FormDialog";
import { Checkbox, FieldRow, TextField } from "../forms/fields";
import { TimeOfDayField } from "../forms/times";
import { topDialog } from "../ui/dialogs";
import { TripLine } from "./lists";
import { announceTrip, notesOf, type Outcome } from "./outcome";
import { isLost, isWaiting, laterLegs, legsName, type OnTrip, riderOf } from "./stored";

type Promised = Input<"Promise"> | undefined;

export function Rebook({ trip, etag }: OnTrip) {
  const lost = isLost(trip);
  const before = { ...askedTimes(trip), date: trip.date, notes: trip.notes };
  const draft = useDraft({ ...before, later_legs: true });
  const override = useSignal(false);
  const offered = useRef<string>(undefined);
  const { later_legs, ...wanted } = draft.value;
  const changes = changed(before, wanted);
  const byDate = agency.value?.has_calendar;
  const later = laterLegs(trip).filter((leg) =>
    lost ? leg.state === "cancelled" : "date" in changes && isWaiting(leg),
  );
  const along = later_legs ? later.map((leg) => leg.id) : [];
  const legsOf = (outcome: Outcome) => [outcome, ...outcome.legs.filter((leg) => along.includes(leg.id))];
  const clock = shownDay(trip.round_id)?.clock;
  // Typing then replaces the time.
  useEffect(() => topDialog()?.querySelector<HTMLInputElement>("[name=pickup_time]")?.select(), []);
  useLayoutEffect(() => focusField("pickup_time"), []);

  function send(headers: Guard, dry_run: boolean, promised?: Promised) {
    const body = { ...changes, later_legs, promised, exact: wanted.pickup_time === offered.current };
    const call = { path: { trip_id: trip.id }, query: { dry_run, override: override.value }, body, headers };
    return lost ? api.post("/v1/trips/{trip_id}/reinstate", call) : api.patch("/v1/trips/{trip_id}", call);
  }

  function take(other: { pickup_time: string } | { date: string }) {
    if ("pickup_time" in other) offered.current = other.pickup_time;
    draft.patch(other);
    focusField("pickup_time");
  }

  async function review(headers: Guard): Promise<Review<Promised> | null> {
    if (!lost && Object.keys(changes).every((name) => name === "notes")) return null;
    const outcome = await send(headers, true);
    const promised = outcome.promised_from && outcome.promised_until ? promiseOf(outcome) : undefined;
    if (outcome.accepted) return offerReview(legsOf(outcome), outcome, notesOf(outcome), promised);
    const isOwn = outcome.refused === trip.id;
    const note = (
      <Refusal
        verdict={isOwn ? outcome : { ...outcome, earlier_time: null, later_time: null }}
        date={byDate && ("date" in changes || outcome.reason === "closed") ? wanted.date : undefined}
        leg={!isOwn && "the one after it"}
        onTime={(pickup_time) => take({ pickup_time })}
        onDate={(date) => take({ date })}
      />
    );
    return { note, blocks: true, overridable: outcome.overridable };
  }

  async function act(headers: Once, promised?: Promised) {
    if (!lost && !Object.keys(changes).length) return;
    const outcome = await send(headers, false, promised);
    if (!outcome.accepted)
      throw new ApiError(409, { detail: "Nothing was changed: that offer has just gone. Try again." });
    const what = `${lost ? "Reinstated" : "Changed"} the trip of ${riderOf(trip)}: ${spokenDate(outcome.date)}.`;
    announceTrip(what, outcome, offerLines(legsOf(outcome), outcome));
  }

  return (
    <FormDialog<Promised>
      title={`${lost ? "Reinstate" : "Change"} the trip of ${riderOf(trip)}`}
      action={lost ? "Find a ride" : "Save"}
      seen={{ etag }}
      {...{ draft, review, act, override }}
      reviewsAtOnce
      wide
    >
      <TripLine trip={trip} />
      {byDate && <DateChoice cell={draft.at("date")} />}
      <FieldRow>
        <TimeOrCall
          labels={["Pick up at", "Will call"]}
          cell={draft.at("pickup_time")}
          clock={clock}
          nextDay={false}
          fault={"pickup_time" in changes && !wanted.pickup_time && !wanted.appointment_time && NO_TIME}
        />
        <TimeOfDayField label="Or arrive by" cell={draft.at("appointment_time")} clock={clock} />
      </FieldRow>
      <TextField label="Notes for this ride" cell={draft.at("notes")} />
      {later.length > 0 && (
        <Checkbox
          label={`${lost ? "Reinstate" : "Move"} ${legsName(later)} too`}
          cell={draft.at("later_legs")}
        />
      )}
    </FormDialog>
  );
}

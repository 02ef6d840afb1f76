// The dialogs that give a trip to another provider, and take it back.

import { useSignal } from "@preact/signals";
import { ApiError, type Output } from "../../shared/api";
import { joined, money } from "../../shared/format";
import { offerLines, offerReview } from "../booking/offers";
import { links } from "../core/address";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { useDraft } from "../forms/draft";
import { FormDialog, type Guard, type Once, type Review } from "../forms/FormDialog";
import { Checkbox, Choice, FieldRow, type Maybe, NumberField, TextField } from "../forms/fields";
import { refusalText } from "../messages/reasons";
import { TripLine } from "../trips/lists";
import { announceTrip, notesOf } from "../trips/outcome";
import { isWaiting, laterLegs, legsName, type OnTrip, RESULTS, riderOf } from "../trips/stored";
import { closeDialogs } from "../ui/dialogs";
import { Note } from "../ui/parts";

/** No provider's name is empty. */
const ANOTHER = "";
const LACKS = {
  wheelchairs: "no wheelchair place",
  seats: "too few seats",
  features: "lacks what the rider needs",
};

const quoteText = ({ provider, fare, lacks }: Output<"Quote">) =>
  joined([provider, lacks ? LACKS[lacks] : fare !== null && money(fare, 2)], ": ");

export function Refer({ trip, etag }: OnTrip) {
  const path = { trip_id: trip.id };
  const [quotes] = useLive((signal) => api.get("/v1/trips/{trip_id}/quotes", { path, signal }), []);
  const draft = useDraft({
    chosen: null as Maybe<string>,
    provider: null as Maybe<string>,
    cost: null as Maybe<number>,
    later_legs: trip.unserved,
  });
  const override = useSignal(false);
  const choice = draft.at("chosen").or(quotes?.items[0]?.provider ?? ANOTHER);
  const quote = quotes?.items.find(({ provider }) => provider === choice.value);
  const later = laterLegs(trip).filter((leg) => isWaiting(leg) || leg.state === "referred");

  async function act(headers: Once) {
    const { provider, cost, later_legs } = draft.value;
    const body = { provider: quote?.provider ?? provider ?? "", cost, later_legs };
    const query = { override: override.value };
    const outcome = await api.post("/v1/trips/{trip_id}/refer", { path, body, query, headers });
    const order = `Order it from ${joined([outcome.provider, outcome.provider_phone], " on ")}, or send them their list.`;
    announceTrip(`Referred the trip of ${riderOf(trip)}.`, outcome, [order]);
  }

  return (
    <FormDialog
      title={`Send ${riderOf(trip)} by taxi`}
      action="Refer"
      seen={{ etag }}
      {...{ draft, act, override }}
    >
      <TripLine trip={trip} />
      <FieldRow>
        <Choice
          label="Provider"
          cell={choice}
          options={[
            ...(quotes?.items ?? []).map((each) => [each.provider, quoteText(each)] as const),
            [ANOTHER, "Another…"],
          ]}
        />
        <NumberField label="Cost" cell={draft.at("cost")} placeholder={quote?.fare?.toFixed(2)} />
      </FieldRow>
      {quotes && !quote && <TextField label="Its name" cell={draft.at("provider")} required />}
      {later.length > 0 && <Checkbox label={`Refer ${legsName(later)} too`} cell={draft.at("later_legs")} />}
      {quotes?.items.length === 0 && (
        <p class="muted">
          <a href={links.agency("providers")} onClick={closeDialogs}>
            Add your providers
          </a>{" "}
          to have their fares here.
        </p>
      )}
    </FormDialog>
  );
}

export function TakeBack({ trip, etag }: OnTrip) {
  const send = (headers: Guard, dry_run: boolean) =>
    api.delete("/v1/trips/{trip_id}/refer", { path: { trip_id: trip.id }, query: { dry_run }, headers });

  async function review(headers: Guard): Promise<Review<null>> {
    const outcome = await send(headers, true);
    if (outcome.accepted) return offerReview([outcome], outcome, notesOf(outcome), null);
    const title = `No van can take it, so ${trip.provider} keeps it.`;
    return { note: <Note tone="warn" title={title} lines={[refusalText(outcome)]} />, blocks: true };
  }

  async function act(headers: Once) {
    const outcome = await send(headers, false);
    if (!outcome.accepted)
      throw new ApiError(409, { detail: "Nothing was changed: that van has just been taken." });
    announceTrip(`Took back the trip of ${riderOf(trip)}.`, outcome, offerLines([outcome], outcome));
  }

  return (
    <FormDialog<null>
      title={`Take the trip back from ${trip.provider}`}
      action="Find a van"
      seen={{ etag }}
      {...{ review, act }}
      reviewsAtOnce
    >
      <TripLine trip={trip} />
    </FormDialog>
  );
}

export function RecordResult({ trip, etag }: OnTrip) {
  const draft = useDraft({ result: (trip.referral_result ?? "done") as string, cost: trip.cost });

  async function act(headers: Once) {
    const body = { ...draft.value, result: (draft.value.result || null) as typeof trip.referral_result };
    const outcome = await api.post("/v1/trips/{trip_id}/refer/result", {
      path: { trip_id: trip.id },
      body,
      headers,
    });
    announceTrip(`Recorded the trip of ${riderOf(trip)}.`, outcome);
  }

  return (
    <FormDialog title={`What ${trip.provider} reports`} action="Record" seen={{ etag }} {...{ draft, act }}>
      <TripLine trip={trip} />
      <FieldRow>
        <Choice
          label="Result"
          cell={draft.at("result")}
          options={[...Object.entries(RESULTS), ["", "Not known yet"]]}
        />
        <NumberField label="Cost" cell={draft.at("cost")} />
      </FieldRow>
    </FormDialog>
  );
}

// The phone booking: a few letters of a name, a usual destination, a time, and an offer to read out.

import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ApiError, type Input, type Output } from "../../shared/api";
import { Clock } from "../../shared/clock";
import { randomId } from "../core/numbers";
import { api, mayEdit } from "../core/session";
import { roundName, type Status } from "../day/day";
import { shownDay, shownRound } from "../day/store";
import { undoOf } from "../day/undo";
import { roundOfDate, spokenDate } from "../days/agency";
import { BillingFields, billingText } from "../forms/BillingFields";
import { type Cell, itemsOf, useDraft } from "../forms/draft";
import { FormDialog, focusField, type Once, type Review } from "../forms/FormDialog";
import { TextField } from "../forms/fields";
import { PartyFields } from "../forms/PartyFields";
import { messageText } from "../messages/notices";
import { placesOf } from "../places/places";
import { Refer } from "../taxis/Refer";
import { openForm } from "../trips/openForm";
import { tripsChanged } from "../trips/stored";
import { closeDialogs, openDialog } from "../ui/dialogs";
import { Button, Fold } from "../ui/parts";
import { reporting, toast } from "../ui/toast";
import { CallerFields } from "./CallerFields";
import { bookingOf, type Call, keepRider } from "./call";
import { placesOfCaller } from "./callers";
import { DateChoice } from "./DateChoice";
import { type Leg, OutingFields } from "./OutingFields";
import { offerLines, offerReview, promiseOf, Refusal } from "./offers";

type Offer = Output<"Offer">;
type Promises = Input<"Promise">[];

interface Props {
  call: Call;
  /** Without one, it books by date. */
  round?: Pick<Status, "id" | "name" | "timezone" | "start" | "end">;
}

export function PhoneBooking({ call, round }: Props) {
  const draft = useDraft(call);
  const { name, caller, offered, date } = draft.value;
  const day = shownDay(round?.id ?? roundOfDate(date));
  const clock = round ? new Clock(round) : day?.clock;
  const isUnplanned = round && day && !day.plan;
  const override = useSignal(false);
  const kept = useRef<string>(undefined);
  useLayoutEffect(() => {
    if (call.caller) focusField(call.dropoff ? "date" : call.pickup ? "dropoff" : "pickup");
  }, []);

  /** Without headers, it is a dry run. */
  function ask(headers?: Once, promised: Promises = []) {
    const options = { headers, query: { dry_run: !headers, override: override.value } };
    const exact = offered && pickupTime(draft, offered.leg).value === offered.time ? offered.leg : null;
    const body = { ...bookingOf(draft.value), exact, promised };
    return round
      ? api.post("/v1/rounds/{round_id}/trips", { ...options, path: { round_id: round.id }, body })
      : api.post("/v1/trips", { ...options, body: { ...body, date: draft.value.date ?? "" } });
  }

  async function review(): Promise<Review<Promises> | null> {
    if (isUnplanned) return null;
    const offer = await ask();
    const warnings = offer.messages.map((message) => messageText(day, message));
    if (offer.accepted) return offerReview(offer.trips, offer, warnings, offer.pickups.map(promiseOf));
    return {
      note: <NoRide draft={draft} offer={offer} byDate={!round} deny={deny} />,
      blocks: true,
      overridable: offer.overridable,
    };
  }

  /** A refusal that is no dry run is stored as a denied trip. */
  async function book(headers: Once, promised?: Promises) {
    if (caller?.isNew && kept.current !== caller.id) await keepRider(draft.value, headers);
    kept.current = caller?.id;
    const offer = await ask(headers, promised);
    tripsChanged();
    if (offer.accepted) announce(name.trim(), offer);
    return offer;
  }

  async function act(headers: Once, promised?: Promises) {
    if (!(await book(headers, promised)).accepted)
      throw new ApiError(409, { detail: "Not booked: that offer has just gone. Find a ride again." });
  }

  async function deny(headers: Once, byTaxi = false) {
    const { accepted, denied_trip } = await book(headers);
    if (!accepted) toast("Counted as a denial.");
    closeDialogs();
    if (byTaxi && denied_trip) await openForm(Refer, denied_trip);
  }

  const usual = caller ? placesOfCaller(caller) : [];
  const known = shownRound.value ? placesOf(shownRound.value.day.round) : [];
  return (
    <FormDialog
      title={round ? `Book a ride in ${roundName(round)}, ${clock?.date}` : "Book a ride"}
      action={isUnplanned ? "Add booking" : "Find a ride"}
      {...{ draft, review, act, override }}
      reviewsAtOnce
      wide
    >
      <CallerFields draft={draft} day={day} kept={kept.current} />
      {!round && <DateChoice cell={draft.at("date")} />}
      <OutingFields {...{ draft, known, usual, clock }} />
      <div class="halves">
        <PartyFields cell={draft} known={caller} />
        <TextField label="Notes for this ride" cell={draft.at("notes")} />
      </div>
      <Fold summary={`Billing: ${billingText(draft.value) || billingText(caller ?? {}) || "none"}`}>
        <BillingFields cell={draft} usual={caller} />
      </Fold>
    </FormDialog>
  );
}

function announce(name: string, { trips, vans, change }: Offer) {
  const [first] = trips;
  if (!first?.round_id) return;
  const what = `Booked ${name}: ${spokenDate(first.date)}.`;
  toast(what, {
    notes: offerLines(trips, { vans }),
    undo: undoOf({ round_id: first.round_id, changes: [change ?? null], what }),
  });
  if (shownDay(first.round_id)) shownRound.value?.select({ request: first.request_id });
}

/** The field that holds the pickup time of a leg, as the API names it: out, leg2 and so on, or return. */
function pickupTime(draft: Cell<Call>, leg: Offer["refused"]) {
  if (leg === "return") return draft.at("return_time");
  const further = itemsOf(draft.at("onward")).find((_, i) => leg === `leg${i + 2}`);
  const own: Cell<Leg> = further ?? draft;
  return own.at("pickup_time");
}

function NoRide(props: {
  draft: Cell<Call>;
  offer: Offer;
  byDate: boolean;
  deny: (headers: Once, byTaxi?: boolean) => Promise<void>;
}) {
  const { draft, offer, byDate, deny } = props;
  const { refused: leg } = offer;
  const leaves = pickupTime(draft, leg);

  function onTime(time: string) {
    leaves.value = time;
    draft.patch({ offered: { leg, time } });
    focusField(leaves.name);
  }

  function onDate(date: string) {
    draft.patch({ date });
    focusField(leaves.name);
  }

  // Only the refused leg is stored, so a taxi for it alone would leave the rider without the others.
  const isOneWay = !draft.value.return_time && !draft.value.onward.length;
  const mayRefer = mayEdit.value && isOneWay && !offer.code && offer.reason !== "notice" && !offer.misplaced;
  const denial = (
    <FormDialog title="Count a denial" action="Count it" dismiss="Back" act={(headers) => deny(headers)}>
      <p>The trip is kept as denied, with the reason. If a vehicle has come free just now, it is booked.</p>
    </FormDialog>
  );
  return (
    <Refusal
      verdict={offer}
      date={(byDate && draft.value.date) || undefined}
      leg={leg !== "out" && (leg === "return" ? "the return" : "a later stop")}
      {...{ onTime, onDate }}
    >
      {!offer.overridable && <Button onClick={() => openDialog(denial)}>Count a denial</Button>}
      {mayRefer && (
        <Button onClick={reporting(() => deny({ "Idempotency-Key": randomId() }, true))}>Send by taxi</Button>
      )}
    </Refusal>
  );
}

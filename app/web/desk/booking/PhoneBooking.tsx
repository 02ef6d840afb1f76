// The phone booking: a few letters of a name, a usual destination, a time, and an offer to read out.

import { useRef, useState } from "preact/hooks";
import { ApiError, type Input, type Output } from "../../shared/api";
import { iso } from "../../shared/clock";
import { clockTime, duration, joined } from "../../shared/format";
import { api } from "../core/session";
import { type Day, isOnMatrix } from "../day/day";
import type { OnRound, RoundStore } from "../day/store";
import { Combobox } from "../forms/Combobox";
import { type Cell, itemsOf, useDraft } from "../forms/draft";
import { FormDialog, focusField, type Once, type Review } from "../forms/FormDialog";
import { Checkbox, FieldRow, TextField } from "../forms/fields";
import { PartyFields, statedParty } from "../forms/PartyFields";
import { hoursOf, nearestTo } from "../forms/times";
import { messageText } from "../messages/notices";
import { refusalText } from "../messages/reasons";
import { type Location, placesOf } from "../places/places";
import { openDialog, replaceDialog } from "../ui/dialogs";
import { Button, Note } from "../ui/parts";
import { toast } from "../ui/toast";
import { AddBooking } from "./AddBooking";
import { CountDenial } from "./CountDenial";
import { type Caller, findCallers } from "./callers";
import { type Leg, type Outing, OutingFields, outingDocument } from "./OutingFields";
import { offerText, promiseOf } from "./offers";

const TRIPS = "/v1/rounds/{round_id}/trips";

type Offer = Output<"Offer">;

interface Call extends Outing {
  /** As typed. */
  name: string;
  caller?: Caller;
  /** Of a new rider. */
  phone?: string | null;
  fromHome?: boolean;
  /** Another time that was offered and taken. */
  offered?: { leg: Offer["refused"]; time: string };
}

/** A rider's places are positions, which a round on a travel matrix cannot use. */
export const bookRide = (store: RoundStore) =>
  openDialog(isOnMatrix(store.day) ? <AddBooking store={store} /> : <PhoneBooking store={store} />);

function PhoneBooking({ store }: OnRound) {
  const [day] = useState(store.day);
  const draft = useDraft<Call>({ name: "", onward: [], fromHome: true });
  const { name, caller, offered } = draft.value;
  /** The record that the places and the party were filled in from. */
  const filledFrom = useRef<Caller>(null);
  const isKept = useRef(false);

  /** A new rider's name may be corrected. Typing over anyone else's looks for another rider. */
  const onText = (text: string) =>
    draft.patch({ name: text, caller: caller?.isNew && !isKept.current ? caller : undefined });

  function choose(chosen: Caller, to?: Location) {
    const before = filledFrom.current;
    // Nothing of another rider's is carried over, and nothing that was typed for a new one is lost.
    if (before && !before.isNew && before.id !== chosen.id)
      draft.patch({ pickup: null, dropoff: null, load: undefined, wheelchairs: undefined, needs: undefined });
    const { pickup, dropoff } = draft.value;
    draft.patch({ caller: chosen, name: chosen.name, pickup: chosen.home ?? pickup, dropoff: to ?? dropoff });
    filledFrom.current = chosen;
    isKept.current = false;
    focusField(chosen.isNew ? "phone" : !chosen.home ? "pickup" : to ? "pickup_time" : "dropoff");
  }

  const booking = (): Input<"PhoneBooking"> => ({
    rider_id: caller?.id ?? "",
    ...outingDocument(draft.value),
    ...statedParty(draft.value),
    exact: offered && timesOf(draft, offered.leg).leaves.value === offered.time ? offered.leg : null,
  });

  async function review(): Promise<Review<Input<"Promise">[]> | null> {
    if (!day.plan) return null;
    const offer = await api.post(TRIPS, { path: day.path, body: booking(), query: { dry_run: true } });
    if (!offer.accepted) return { note: <OtherTimes day={day} draft={draft} offer={offer} />, blocks: true };
    const note = (
      <>
        <div class="advice good offer">
          {offerLines(day, offer).map((line) => (
            <p>{line}</p>
          ))}
        </div>
        {offer.messages.map((message) => (
          <p class="advice warn">{messageText(day, message)}</p>
        ))}
      </>
    );
    return { note, action: "Accept the offer", offer: offer.pickups.map(promiseOf) };
  }

  async function act(headers: Once, promised: Input<"Promise">[] = []) {
    if (caller?.isNew && !isKept.current) await keepRider(caller.id, draft.value, headers);
    isKept.current = true;
    const booked = await api.post(TRIPS, { path: day.path, body: { ...booking(), promised }, headers });
    if (!booked.accepted)
      throw new ApiError(409, { detail: "Not booked: that offer has just gone. Find a ride again." });
    toast(`Booked ${name.trim()}.`, { notes: offerLines(day, booked) });
    store.select({ request: booked.requests[0]?.id });
  }

  const usual = caller ? [...caller.usual, ...(caller.home ? [caller.home] : [])] : [];
  return (
    <FormDialog
      title="Book a ride"
      action={day.plan ? "Find a ride" : "Add booking"}
      {...{ draft, review, act }}
      reviewsAtOnce
    >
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
      <OutingFields draft={draft} known={placesOf(day.round)} usual={usual} clock={day.clock} />
      <PartyFields cell={draft} known={caller} />
    </FormDialog>
  );
}

/** The fields that hold the times of a leg, as the API names it: out, leg2 and so on, or return. */
function timesOf(draft: Cell<Call>, leg: Offer["refused"]) {
  if (leg === "return") return { leaves: draft.at("return_time") };
  const further = itemsOf(draft.at("onward")).find((_, i) => leg === `leg${i + 2}`);
  const own: Cell<Leg> = further ?? draft;
  return { leaves: own.at("pickup_time"), arrives: own.at("appointment_time") };
}

function OtherTimes({ day, draft, offer }: { day: Day; draft: Cell<Call>; offer: Offer }) {
  const { refused: leg, reason } = offer;
  const { leaves, arrives } = timesOf(draft, leg);
  const times = [offer.earlier_time ?? [], offer.later_time ?? []].flat();

  function take(time: string) {
    leaves.value = time;
    draft.patch({ offered: { leg, time } });
    focusField(leaves.name);
  }

  function deny() {
    const time = iso(day.clock.moment(nearestTo(hoursOf(day.clock), leaves.value ?? arrives?.value ?? "")));
    const denial = { time, offered: times.length > 0, rider_id: draft.value.caller?.id };
    replaceDialog(<CountDenial day={day} denial={denial} />);
  }

  const title =
    leg === "out"
      ? "No ride at that time."
      : `The trip out fits, but ${leg === "return" ? "the return" : "a later stop"} does not.`;
  const noneNear = `Nothing is free within ${duration(day.round.policy.offer_within_min)} either way.`;
  return (
    <>
      <Note
        tone="warn"
        title={title}
        lines={[refusalText(offer), ...(times.length || reason !== "fleet_busy" ? [] : [noneNear])]}
      />
      <div class="actions">
        {times.map((time) => (
          <Button onClick={() => take(time)}>Try {clockTime(time)}</Button>
        ))}
        <Button onClick={deny}>Count a denial</Button>
      </div>
    </>
  );
}

/** One line for each leg. Only those that have a time have a pickup. */
function offerLines(day: Day, { requests, pickups }: Offer) {
  const [first] = requests;
  return requests.flatMap(({ id, will_call, dropoff }, i) => {
    const isBack = dropoff.lat === first?.pickup.lat && dropoff.lon === first?.pickup.lon;
    const what = i === 0 ? "Pickup" : isBack ? "Return" : "Onward";
    const pickup = pickups.find(({ request }) => request === id);
    return will_call ? `${what} when the rider calls.` : pickup ? offerText(day, what, pickup) : [];
  });
}

function keepRider(id: string, call: Call, headers: Once) {
  const home = call.fromHome ? outingDocument(call).pickup : null;
  const body = { id, name: call.name.trim(), phone: call.phone, home, ...statedParty(call) };
  return api.post("/v1/riders", {
    body,
    headers: { "Idempotency-Key": `${headers["Idempotency-Key"]}-rider` },
  });
}

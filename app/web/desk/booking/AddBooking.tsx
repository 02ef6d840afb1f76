import { useSignal } from "@preact/signals";
import { useState } from "preact/hooks";
import { ApiError, type Input } from "../../shared/api";
import { joined, vanName } from "../../shared/format";
import { api } from "../core/session";
import { announce } from "../day/consequences";
import { type Day, isPromised } from "../day/day";
import type { OnRound } from "../day/store";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once, type Review } from "../forms/FormDialog";
import { Checkbox } from "../forms/fields";
import { statedParty } from "../forms/PartyFields";
import { refusal } from "../forms/problems";
import { messageText } from "../messages/notices";
import { refusalText } from "../messages/reasons";
import { Note } from "../ui/parts";
import { toast } from "../ui/toast";
import { type Booking, BookingFields } from "./BookingFields";
import { offerText, promiseOf } from "./offers";

export function AddBooking({ store }: OnRound) {
  const [day] = useState(store.day);
  const fitsByDefault = day.round.requests.some(isPromised) || day.present !== null;
  const draft = useDraft<Booking & { fit?: boolean }>({
    id: unusedId(day),
    pickup: {},
    dropoff: {},
    fit: fitsByDefault,
  });
  const override = useSignal(false);
  const query = { override: override.value };
  const { fit, ...booking } = draft.value;
  const request = { ...booking, ...statedParty(booking) };
  const name = request.rider_id ?? request.id;
  const vanOf = ({ vehicle }: { vehicle?: string | null }) => {
    const crew = day.fleet.get(vehicle ?? "")?.type.crew;
    return crew ? vanName(crew) : undefined;
  };

  async function review(): Promise<Review<Input<"Promise">> | null> {
    if (!request.will_call && !request.pickup.latest && !request.dropoff.latest)
      throw refusal(
        "pickup.latest",
        "is needed, or else the drop-off's. Without either, the ride could be at any hour",
      );
    if (!day.plan || !fit || request.will_call) return null;
    const { pickup, notes } = await askForRide(day, request, { query: { ...query, dry_run: true } });
    const note = <Note tone="good" title={offerText("Offer: pickup", pickup, vanOf(pickup))} lines={notes} />;
    return { note, action: "Accept the offer", offer: promiseOf(pickup) };
  }

  async function act(headers: Once, promise?: Input<"Promise">) {
    if (promise) {
      const { pickup, notes } = await askForRide(day, { ...request, ...promise }, { headers, query });
      toast(`Booked ${name}.`, { notes: [offerText("Pickup", pickup, vanOf(pickup)), ...notes] });
    } else {
      const reply = await api.post("/v1/rounds/{round_id}/requests", {
        path: day.path,
        body: request,
        query,
        headers,
      });
      announce(day, `Added ${name}.`, reply);
    }
    store.select({ request: request.id });
  }

  return (
    <FormDialog
      title="Add a booking with all fields"
      action="Add booking"
      {...{ draft, review, act, override }}
    >
      <BookingFields day={day} draft={draft} />
      <p class="muted">Seats, wheelchairs and needs that you leave alone come from the rider's record.</p>
      {day.plan && (
        <Checkbox label="Fit it into the plan now, and promise the pickup" cell={draft.at("fit")} />
      )}
    </FormDialog>
  );
}

async function askForRide(
  day: Day,
  request: Input<"NewRequest">,
  call: { headers?: Once; query: { dry_run?: true; override: boolean } },
) {
  const answer = await api.post("/v1/rounds/{round_id}/on-demand", {
    path: day.path,
    body: { request },
    ...call,
  });
  if (answer.accepted && answer.pickup)
    return { pickup: answer.pickup, notes: answer.messages.map((message) => messageText(day, message)) };
  const nearest =
    answer.nearest_pickup_time && `A pickup at ${day.clock.time(answer.nearest_pickup_time)} would fit.`;
  const detail = joined(["Not added.", refusalText(answer), nearest], " ");
  const barred = { place: "", cause: detail, values: { overridable: 1 } };
  throw new ApiError(409, { detail, errors: answer.overridable ? [barred] : [] });
}

function unusedId({ trips }: Day) {
  let serial = trips.size + 1;
  while (trips.has(`b${serial}`)) serial += 1;
  return `b${serial}`;
}

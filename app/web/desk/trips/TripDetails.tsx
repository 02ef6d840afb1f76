// One booking: what was asked, what is planned and promised, and what a dispatcher can do about it.

import type { VNode } from "preact";
import { minutesBetween } from "../../shared/clock";
import {
  capitalized,
  duration,
  hasPosition,
  joined,
  NONE,
  needsOf,
  partyOf,
  placeName,
  stopName,
} from "../../shared/format";
import { EditBooking } from "../booking/EditBooking";
import { links } from "../core/address";
import { readPages, useLive } from "../core/live";
import { api, mayBook, mayEdit } from "../core/session";
import {
  type Day,
  isOnMatrix,
  isPromised,
  type ReportKind,
  type Request,
  STOP_KINDS,
  type StopKind,
  type Trip,
} from "../day/day";
import { Heading, Warnings } from "../day/details";
import { LateChance, LateMark, SelectLink, StopBadge, TripBadge, VehicleTag } from "../day/marks";
import type { OnRound, RoundStore } from "../day/store";
import { billingText } from "../forms/BillingFields";
import { Refer } from "../taxis/Refer";
import { openDialog } from "../ui/dialogs";
import { Button, Facts } from "../ui/parts";
import { reporting, toast } from "../ui/toast";
import { CancelTrip } from "./CancelTrip";
import { CorrectPlace } from "./CorrectPlace";
import { History } from "./History";
import { MoveRider, mayMove, unpin } from "./MoveRider";
import { openForm } from "./openForm";
import { Rebook } from "./Rebook";
import { REPORTS, RecordReport, takeBack } from "./RecordReport";
import { isLost } from "./stored";
import { callReady } from "./TripActions";

export function TripDetails({ store, trip }: OnRound & { trip: Trip }) {
  const { day } = store;
  const { request, rider, route, pickup, dropoff } = trip;
  const [stored] = useLive((signal) => readStored(day, trip, signal), [day]);
  return (
    <>
      <Heading store={store}>
        {trip.name}
        <TripBadge trip={trip} />
      </Heading>
      {trip.state === "pending" && (
        <p class="advice warn">This booking joins the plan with the next solve.</p>
      )}
      {mayBook.value && <Actions store={store} trip={trip} />}
      <Warnings store={store} about={(trouble) => trouble.request === trip.id} />
      <ol class="journey" style={{ "--colour": route?.colour }}>
        {STOP_KINDS.map((kind) => (
          <JourneyEnd day={day} trip={trip} kind={kind} />
        ))}
      </ol>
      <Facts
        facts={{
          Vehicle: route && (
            <SelectLink store={store} to={{ vehicle: route.name }}>
              <VehicleTag vehicle={route} />
            </SelectLink>
          ),
          Pinned: request.vehicle && (
            <>
              to {request.vehicle} <SmallAction label="Unpin" action={() => unpin(day, trip)} />
            </>
          ),
          ...reportFacts(day, trip),
          Promised:
            isPromised(request) && `pickup ${day.clock.span(request.promised_from, request.promised_until)}`,
          Ride: pickup && dropoff && duration(minutesBetween(pickup.departure, dropoff.time)),
          Party: partyOf(request.load.booked, request.wheelchairs) + partyRange(request.load),
          Needs: needsOf(request),
          Billing: stored && capitalized(billingText(stored)),
          Name: !rider && stored?.rider_name,
          Phone: rider?.phone ?? stored?.rider_phone,
          Notes: joined([stored?.notes, rider?.notes], " · "),
          ...legFacts(store, request),
          Booking: trip.id,
          Record: rider && <a href={links.rider(rider.id)}>All their trips</a>,
        }}
      />
      {stored && <History id={stored.id} version={stored} />}
    </>
  );
}

/** The trip behind a request. There is none where that has left the round this instant. */
async function readStored(day: Day, { id, request }: Trip, signal?: AbortSignal) {
  const query = { ...day.path, rider_id: request.rider_id, limit: 500 };
  const { items } = await readPages((cursor) =>
    api.get("/v1/trips", { query: { ...query, cursor }, signal }),
  );
  return items.find((trip) => trip.request_id === id && !isLost(trip) && trip.state !== "referred");
}

function Actions({ store, trip }: OnRound & { trip: Trip }) {
  const { day } = store;
  const { state } = trip;
  const opener = (label: string, dialog: VNode, kind?: string) => (
    <Button class={kind} onClick={() => openDialog(dialog)}>
      {label}
    </Button>
  );
  const report = (kind: ReportKind) =>
    mayEdit.value && opener(REPORTS[kind].label, <RecordReport day={day} trip={trip} kind={kind} />);
  const stored = (action: (id: string) => Promise<void>) =>
    reporting(async () => {
      const found = await readStored(day, trip);
      if (found) await action(found.id);
      else toast("This trip has just left the day.", { failed: true });
    });
  // A round that is not running by the clock goes by its own time.
  const rehearsed = day.clock.isRunning ? null : day.round.now;
  if (state === "on_board") return <div class="actions">{report("dropped_off")}</div>;
  if (state === "done" || state === "no_show") return null;
  return (
    <div class="actions">
      {state === "will_call" && (
        <Button class="primary" onClick={stored((id) => callReady(id, rehearsed))}>
          Ready now
        </Button>
      )}
      {day.plan && mayEdit.value && (
        <div class="joined">
          {report("picked_up")}
          {state.startsWith("assumed") && report("dropped_off")}
          {trip.route && report("no_show")}
        </div>
      )}
      <Button onClick={stored((id) => openForm(Rebook, id))}>Change time</Button>
      {opener("Edit", <EditBooking day={day} trip={trip} />)}
      {mayMove(day, trip) && opener("Move", <MoveRider day={day} trip={trip} />)}
      {mayEdit.value && <Button onClick={stored((id) => openForm(Refer, id))}>Send by taxi</Button>}
      <Button class="danger" onClick={stored((id) => openForm(CancelTrip, id))}>
        Cancel trip
      </Button>
    </div>
  );
}

function JourneyEnd({ day, trip, kind }: { day: Day; trip: Trip; kind: StopKind }) {
  const [place, planned] = [trip.request[kind], trip[kind]];
  const correctable =
    mayEdit.value && hasPosition(place) && !isOnMatrix(day) && planned?.state !== "reported";
  return (
    <li>
      <i class={`swatch ${kind}`} />
      <b>{planned ? day.clock.time(planned.time) : NONE}</b>
      <div>
        {placeName(place)} {planned && <StopBadge stop={planned} />}
        <small>
          {stopName(kind)} {day.clock.span(place.earliest, place.latest)}
          {place.window === "soft" && ", may be late"}
        </small>
        <LateChance stop={planned} round={day.round} />
        <LateMark minutes={planned?.lateMin ?? 0} />{" "}
        {correctable && (
          <Button
            class="link minor"
            aria-label={`Correct the ${stopName(kind).toLowerCase()} on the map`}
            onClick={() => openDialog(<CorrectPlace day={day} trip={trip} kind={kind} />)}
          >
            Correct on the map
          </Button>
        )}
      </div>
    </li>
  );
}

const SmallAction = ({
  label,
  name,
  action,
}: {
  label: string;
  name?: string;
  action: () => Promise<void>;
}) =>
  mayEdit.value && (
    <Button class="link" aria-label={name} onClick={reporting(action)}>
      {label}
    </Button>
  );

function reportFacts(day: Day, trip: Trip) {
  const facts = Object.values(trip.reports).map(({ kind, time }) => [
    REPORTS[kind].label,
    <>
      at {day.clock.time(time)}{" "}
      <SmallAction
        label="Take back"
        name={`Take back “${REPORTS[kind].label}”`}
        action={() => takeBack(day, trip, kind)}
      />
    </>,
  ]);
  return Object.fromEntries(facts);
}

function legFacts(store: RoundStore, { id, return_of: out, first_leg: before }: Request) {
  const { trips, clock } = store.day;
  const link = (trip?: Trip) =>
    trip && (
      <SelectLink store={store} to={{ request: trip.id }}>
        {trip.state === "will_call" ? "will call" : trip.time ? clock.time(trip.time) : "any time"}
      </SelectLink>
    );
  return {
    "Trip before": link(trips.get(out ?? "")),
    "Trip after": link([...trips.values()].find(({ request }) => request.return_of === id)),
    "First leg":
      before && `on ${before.vehicle}, from ${placeName(before.pickup)} at ${clock.time(before.time)}`,
  };
}

function partyRange({ booked, min, max, histogram }: Request["load"]) {
  const seen = Object.entries(histogram ?? {}).flatMap(([size, weight]) => (weight > 0 ? Number(size) : []));
  const sizes = [min ?? booked, max ?? booked, ...seen];
  const [low, high] = [Math.min(...sizes), Math.max(...sizes)];
  return low < high ? `, could be ${low} to ${high}` : "";
}

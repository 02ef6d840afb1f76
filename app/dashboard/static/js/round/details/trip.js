// One booking: what was asked, what is planned and promised, and what a dispatcher can do about it.

import { editBooking } from "../../forms/booking.js";
import { correctPlace } from "../../forms/correction.js";
import { cancelBooking, planWillCall } from "../../forms/decisions.js";
import { mayMove, moveRider, unpin } from "../../forms/move.js";
import { REPORTS, reportEvent, takeBack } from "../../forms/report.js";
import { path } from "../../lib/api.js";
import { MINUTE } from "../../lib/clock.js";
import { button, h } from "../../lib/dom.js";
import { duration, hasPosition, needsOf, party, placeName, riderName, stopName } from "../../lib/format.js";
import { session } from "../../lib/session.js";
import { reporting } from "../../lib/toast.js";
import { lateMark, stopBadge, tripBadge, vehicleTag } from "../marks.js";
import { facts, heading, link, warnings } from "./parts.js";

export function tripDetails(store) {
  const { trip, day } = store;
  const { request, route, pickup, dropoff } = trip;
  const promised = request.promised_from || request.promised_until;
  return [
    heading(store, riderName(request), tripBadge(trip)),
    trip.state === "pending" && h("p.advice.warn", "This booking joins the plan with the next solve."),
    session.mayEdit && actions(store, trip),
    warnings(day, (item) => item.request === request.id),
    h(
      "ol.journey",
      { "--colour": route?.colour },
      ["pickup", "dropoff"].map((kind) => journeyEnd(store, trip, kind)),
    ),
    facts({
      Vehicle: route && link(store, vehicleTag(route), { vehicle: route.vehicle }, "vehicle"),
      Pinned: request.vehicle && [
        `to ${request.vehicle} `,
        session.mayEdit && smallAction("Unpin", () => unpin(store, request)),
      ],
      ...reports(store, trip),
      Promised: promised && `pickup ${day.clock.span(request.promised_from, request.promised_until)}`,
      Ride: pickup && dropoff && duration((dropoff.time - pickup.departure) / MINUTE),
      Party: party(request) + partyRange(request.load),
      Needs: needsOf(request),
      Phone: request.rider?.phone,
      Notes: request.rider?.notes,
      ...otherLegs(store, request),
      Booking: request.id,
      Record:
        request.rider &&
        h(
          "a",
          { href: path`#/riders/${request.rider.id}`, "data-key": "record" },
          "Home and standing orders",
        ),
    }),
  ];
}

function journeyEnd(store, trip, kind) {
  const { clock, round } = store.day;
  const [place, planned] = [trip.request[kind], trip[kind]];
  const correctable =
    session.mayEdit &&
    hasPosition(place) &&
    round.travel.source !== "matrix" &&
    planned?.state !== "reported";
  const asked = `${stopName(kind)} ${clock.span(place.earliest, place.latest)}`;
  return h(
    "li",
    h(`i.swatch.${kind}`),
    h("b", planned ? clock.time(planned.time) : "–"),
    h(
      "div",
      placeName(place),
      " ",
      planned && stopBadge(planned),
      h("small", asked, place.window === "soft" && ", may be late"),
      lateMark(planned?.lateMin),
      " ",
      correctable &&
        button("Correct on the map", () => correctPlace(store, trip.request, kind), {
          class: "link minor",
          "aria-label": `Correct the ${stopName(kind).toLowerCase()} on the map`,
          "data-key": kind,
        }),
    ),
  );
}

function partyRange({ booked, min = booked, max = booked, histogram = {} }) {
  const sizes = [min, max, ...Object.keys(histogram).filter((size) => histogram[size] > 0)];
  const [low, high] = [Math.min(...sizes), Math.max(...sizes)];
  return low < high ? `, could be ${low} to ${high}` : "";
}

function otherLegs(store, { id, return_of: out, first_leg: before }) {
  const { trips, clock } = store.day;
  const leg = (trip) =>
    trip &&
    link(
      store,
      trip.state === "will_call" ? "will call" : trip.time ? clock.time(trip.time) : "any time",
      { request: trip.request.id },
      "leg",
    );
  return {
    "Trip out": leg(trips.get(out)),
    Return: leg([...trips.values()].find(({ request }) => request.return_of === id)),
    "First leg":
      before && `on ${before.vehicle}, from ${placeName(before.pickup)} at ${clock.time(before.time)}`,
  };
}

const smallAction = (label, action, attributes) =>
  button(label, reporting(action), { class: "link", ...attributes });

function reports(store, { request, reports: made }) {
  const entry = ([kind, event]) => {
    const name = `Take back “${REPORTS[kind].label}”`;
    const undo =
      session.mayEdit &&
      smallAction("Take back", () => takeBack(store, request, kind), {
        "aria-label": name,
        "data-key": name,
      });
    return [REPORTS[kind].label, [`at ${store.day.clock.time(event.time)} `, undo]];
  };
  return Object.fromEntries(Object.entries(made).map(entry));
}

function actions(store, trip) {
  const { state, request, route } = trip;
  const report = (kind) => button(REPORTS[kind].label, () => reportEvent(store, trip, kind));
  if (state === "on_board") return h("div.actions", report("dropped_off"));
  if (state === "done" || state === "no_show") return null;
  return h(
    "div.actions",
    state === "will_call" &&
      button(
        "Ready now",
        reporting(() => planWillCall(store, request)),
        { class: "primary" },
      ),
    route &&
      h(
        "div.joined",
        report("picked_up"),
        state.startsWith("assumed") && report("dropped_off"),
        report("no_show"),
      ),
    button("Edit", () => editBooking(store, request)),
    mayMove(store.day, trip) && button("Move", () => moveRider(store, trip)),
    button("Cancel booking", () => cancelBooking(store, request), { class: "danger" }),
  );
}

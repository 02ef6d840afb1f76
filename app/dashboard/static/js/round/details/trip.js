// One booking: what was asked, what is planned and promised, and what a dispatcher can do about it.

import { editBooking } from "../../forms/booking.js";
import { cancelBooking } from "../../forms/decisions.js";
import { reportEvent } from "../../forms/report.js";
import { MINUTE } from "../../lib/clock.js";
import { button, h } from "../../lib/dom.js";
import { duration, party, placeName, riderName, stopName } from "../../lib/format.js";
import { session } from "../../lib/session.js";
import { lateMark, tripBadge, vehicleTag } from "../marks.js";
import { facts, heading, link, warnings } from "./parts.js";

export function tripDetails(store) {
  const { trip, day } = store;
  const { request, route, pickup, dropoff } = trip;
  const promised = request.promised_from || request.promised_until;
  return [
    heading(store, riderName(request), tripBadge(trip)),
    trip.state === "pending" && h("p.advice.warn", "This booking joins the plan with the next solve."),
    warnings(day, (item) => item.request === request.id),
    h(
      "ol.journey",
      { "--colour": route?.colour },
      ["pickup", "dropoff"].map((kind) => journeyEnd(trip, kind, day.clock)),
    ),
    facts({
      Vehicle: route && link(store, vehicleTag(route), { vehicle: route.vehicle }, "vehicle"),
      Promised: promised && `pickup ${day.clock.span(request.promised_from, request.promised_until)}`,
      Ride: pickup && dropoff && duration((dropoff.time - pickup.departure) / MINUTE),
      Party: party(request) + partyRange(request.load),
      Booking: request.id,
    }),
    session.mayEdit && actions(store, trip),
  ];
}

function journeyEnd(trip, kind, clock) {
  const [place, planned] = [trip.request[kind], trip[kind]];
  const asked = `${stopName(kind)} ${clock.span(place.earliest, place.latest)}`;
  return h(
    "li",
    h(`i.swatch.${kind}`),
    h("b", planned ? clock.time(planned.time) : "–"),
    h(
      "div",
      placeName(place),
      h("small", asked, place.window === "soft" && ", may be late"),
      lateMark(planned?.lateMin),
    ),
  );
}

function partyRange({ booked, min = booked, max = booked, histogram = {} }) {
  const sizes = [min, max, ...Object.keys(histogram).filter((size) => histogram[size] > 0)];
  const [low, high] = [Math.min(...sizes), Math.max(...sizes)];
  return low < high ? `, could be ${low} to ${high}` : "";
}

function actions(store, trip) {
  const report = (kind, label) => button(label, () => reportEvent(store, trip, kind));
  if (trip.state === "on_board") return h("div.actions", report("dropped_off", "Dropped off"));
  if (trip.state === "done" || trip.state === "no_show") return null;
  return h(
    "div.actions",
    button("Edit", () => editBooking(store, trip.request)),
    button("Cancel booking", () => cancelBooking(store, trip.request), { class: "danger" }),
    trip.route && h("div.joined", report("picked_up", "Picked up"), report("no_show", "No-show")),
  );
}

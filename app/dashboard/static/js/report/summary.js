// A report's totals, in groups.

import { h } from "../lib/dom.js";
import { counted, distance, duration, number, percent } from "../lib/format.js";

const SOURCES = { odometer: "from odometers", plan: "from the plan", mixed: "from odometers and the plan" };

export function summary(report) {
  const groups = { Trips: trips, Punctuality: punctuality, Vehicles: vehicles, Seats: seats };
  return [
    report.unreported > 0 &&
      h(
        "p.advice.warn",
        `No driver reported ${counted(report.unreported_stops, "stop")} of ${counted(report.unreported, "trip")}. ` +
          "The figures count only what was reported.",
      ),
    h(
      "div.totals",
      Object.entries(groups).map(([title, lines]) =>
        h("section.card", { "aria-label": title }, h("h2", title), h("dl", lines(report))),
      ),
    ),
  ];
}

const line = (name, value, note) => h("div", h("dt", name, note && h("small", note)), h("dd", value));
const minutes = (value) => (value === null ? "–" : duration(value));
const outOf = (part, rest) => `${number(part)} of ${number(part + rest)}`;

const trips = (r) => [
  line("Completed", number(r.completed), `of ${number(r.booked)} booked`),
  line("Boardings", number(r.boardings), "companions included"),
  line("No-shows", number(r.no_shows), `${number(r.missed_trips)} where the van was late or left early`),
  line("Cancellations", number(r.cancellations), `${number(r.late_cancellations)} late`),
  line("Denials", number(r.denials), `${number(r.denials_without_offer)} with no other time to offer`),
  line("Left without a vehicle", number(r.unserved)),
  line("Unreported", number(r.unreported)),
];

const punctuality = (r) => [
  line("Pickups on time", percent(r.on_time_share), outOf(r.pickups_on_time, r.pickups_late)),
  line("Early pickups", number(r.pickups_early), "counted as on time"),
  line(
    "Appointments kept",
    percent(r.appointment_on_time_share),
    outOf(r.appointments_on_time, r.appointments_late),
  ),
  line("Mean ride", minutes(r.mean_ride_min)),
  line("Longest ride", minutes(r.longest_ride_min)),
  line("Rides over their limit", number(r.long_rides)),
];

function vehicles(r) {
  const driven = (name, key) => line(name, distance(r[key], r[key] < 1000 ? 1 : 0), SOURCES[r[`${key}_source`]]);
  return [
    line("Trips a revenue hour", number(r.trips_per_revenue_hour, 2)),
    line("Vehicles at the peak", number(r.peak_vehicles)),
    line("Revenue hours", number(r.revenue_hours, 1)),
    line("Deadhead hours", number(r.deadhead_hours, 1), SOURCES.plan),
    driven("Total distance", "vehicle_km"),
    driven("Revenue distance", "revenue_km"),
    driven("Deadhead distance", "deadhead_km"),
    driven("Passenger distance", "passenger_km"),
  ];
}

const seats = (r) => [
  line("Ran out of seats", percent(r.overflow_share), `at ${number(r.overflows)} of ${counted(r.seat_checks, "pickup")}`),
  line("Risk that plans promised", percent(r.promised_risk), `at most ${number(r.promised_overflows, 1)} expected`),
  line("Limit at any one stop", percent(r.risk_limit)),
];

// A report's totals, in groups.

import type { Output } from "../../shared/api";
import { counted, dayName, distance, duration, money, NONE, number, percent } from "../../shared/format";

type Report = Output<"ServiceReport">;
type Figure = [name: string, value: string, note?: string];

export const SOURCES = {
  odometer: "from odometers",
  plan: "from the plan",
  mixed: "from odometers and the plan",
};

export function Summary({ report }: { report: Report }) {
  const groups = { Punctuality: punctuality, Cost: cost, Trips: trips, Vehicles: vehicles, Seats: seats };
  const doubtful = report.by_day.filter((day) => day.doubtful_odometers > 0).map(({ date }) => dayName(date));
  return (
    <>
      {report.unreported > 0 && (
        <p class="advice warn">
          No driver reported {counted(report.unreported_stops, "stop")} of{" "}
          {counted(report.unreported, "trip")}. The figures count only what was reported.
        </p>
      )}
      {doubtful.length > 0 && (
        <p class="advice warn">
          Odometer readings of {doubtful.join(", ")} are too far from the plan to be counted. Correct them in
          the round's own report.
        </p>
      )}
      <div class="totals">
        {Object.entries(groups).map(([title, figures]) => (
          <section class="card" aria-label={title}>
            <h2>{title}</h2>
            <dl>
              {figures(report).map(([name, value, note]) => (
                <div>
                  <dt>
                    {name}
                    {note && <small>{note}</small>}
                  </dt>
                  <dd>{value}</dd>
                </div>
              ))}
            </dl>
          </section>
        ))}
      </div>
    </>
  );
}

const minutes = (value: number | null) => (value === null ? NONE : duration(value));
const outOf = (part: number, rest: number) => `${number(part)} of ${number(part + rest)}`;

const trips = (r: Report): Figure[] => [
  ["Completed", number(r.completed), `of ${number(r.booked)} booked`],
  ["Boardings", number(r.boardings), "companions included"],
  ["No-shows", number(r.no_shows), `${number(r.missed_trips)} where the van was late or left early`],
  ["Cancellations", number(r.cancellations), `${number(r.late_cancellations)} late`],
  ["Denials", number(r.denials), `${number(r.denials_without_offer)} with no other time to offer`],
  ["Sent by taxi", number(r.referred), `${number(r.referred_completed)} completed`],
  ["Left without a vehicle", number(r.unserved)],
  ["Unreported", number(r.unreported)],
];

const punctuality = (r: Report): Figure[] => [
  ["Pickups on time", percent(r.on_time_share), outOf(r.pickups_on_time, r.pickups_late)],
  ["Forecast", percent(r.expected_on_time), "by the plans, before their days"],
  ["Early pickups", number(r.pickups_early), "counted as on time"],
  [
    "Appointments kept",
    percent(r.appointment_on_time_share),
    outOf(r.appointments_on_time, r.appointments_late),
  ],
  ["Mean ride", minutes(r.mean_ride_min)],
  ["Longest ride", minutes(r.longest_ride_min)],
  ["Rides over their limit", number(r.long_rides)],
];

const cost = (r: Report): Figure[] => [
  ["Vans", money(r.van_cost), r.van_cost === null ? "no day with prices was driven" : "at each day's rates"],
  ["For each trip by van", money(r.cost_per_trip, 2)],
  ["Taxis", money(r.referred_cost)],
  ["Trips a revenue hour", number(r.trips_per_revenue_hour, 2)],
];

function vehicles(r: Report): Figure[] {
  const driven = (
    name: string,
    key: `${"vehicle" | "revenue" | "deadhead" | "break" | "passenger"}_km`,
  ): Figure => [name, distance(r[key], r[key] < 1000 ? 1 : 0), SOURCES[r[`${key}_source`]]];
  return [
    ["Vehicles at the peak", number(r.peak_vehicles)],
    ["Revenue hours", number(r.revenue_hours, 1)],
    ["Deadhead hours", number(r.deadhead_hours, 1), SOURCES.plan],
    driven("Total distance", "vehicle_km"),
    driven("Revenue distance", "revenue_km"),
    driven("Deadhead distance", "deadhead_km"),
    driven("To and from breaks", "break_km"),
    driven("Passenger distance", "passenger_km"),
  ];
}

const seats = (r: Report): Figure[] => [
  [
    "Ran out of seats",
    percent(r.overflow_share),
    `at ${number(r.overflows)} of ${counted(r.seat_checks, "pickup")}`,
  ],
  [
    "Risk that plans promised",
    percent(r.promised_risk),
    `at most ${number(r.promised_overflows, 1)} expected`,
  ],
  ["Limit at any one stop", percent(r.risk_limit)],
];

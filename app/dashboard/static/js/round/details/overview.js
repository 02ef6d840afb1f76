// What needs attention in the round, and what its cost and risk are made of.

import { returnToService } from "../../forms/decisions.js";
import { button, h } from "../../lib/dom.js";
import { cost, counted, number, percent, riderName, sentence } from "../../lib/format.js";
import { session } from "../../lib/session.js";
import { facts, link } from "./parts.js";

const MOST_LISTED = 20;

export function overview(store) {
  const { round, plan, risk, unserved, atRisk } = store.day;
  const reasons = unserved.map(({ request, reason }) => ({ request: request.id, detail: reason }));
  return [
    h("div.card-head", h("h2", "Overview")),
    concerns(store, "Broken rules", "bad", plan?.breaches ?? []),
    concerns(store, "Unserved", "bad", reasons),
    concerns(store, "Little time to spare", "warn", atRisk),
    h("h3", "Fleet"),
    facts(Object.fromEntries(round.vehicles.map((type) => [`${type.count} × ${type.id}`, capacity(type)]))),
    round.out_of_service.map((vehicle) => outOfService(store, vehicle)),
    plan && [h("h3", "Cost"), costs(plan.costs)],
    risk && [h("h3", "Seats"), seatRisk(risk)],
  ];
}

function concerns(store, title, tone, items) {
  if (!items.length) return null;
  const subject = ({ request, vehicle }, i) => {
    const trip = store.day.trips.get(request);
    return link(
      store,
      trip ? riderName(trip.request) : vehicle,
      trip ? { request } : { vehicle },
      `${title} ${i}`,
    );
  };
  const entry = (item, i) => h("li", subject(item, i), " ", sentence(item.detail));
  return [
    h("h3", `${title} (${number(items.length)})`),
    h("ul.concerns", { class: tone }, items.slice(0, MOST_LISTED).map(entry)),
    items.length > MOST_LISTED &&
      h("p.muted", `And ${number(items.length - MOST_LISTED)} more. Select a rider to see theirs.`),
  ];
}

export const capacity = ({ seats, wheelchairs }) =>
  counted(seats, "seat") + (wheelchairs ? `, ${counted(wheelchairs, "wheelchair place")}` : "");

const outOfService = (store, vehicle) =>
  h(
    "p.advice.warn",
    `${vehicle} is out of service. `,
    session.mayEdit && button("Return to service", () => returnToService(store, vehicle)),
  );

const costs = ({ travel, lateness, vehicles, unserved }) =>
  facts({
    Driving: cost(travel),
    Vehicles: vehicles && cost(vehicles),
    Lateness: lateness && cost(lateness),
    "Unserved riders": unserved && cost(unserved),
  });

const seatRisk = (risk) => [
  facts({ "Risk model": risk.model.replace("_", " "), "Service rate": percent(risk.service_rate) }),
  h(
    "p.muted",
    `The service rate is the share of bookings carried whole in ${number(risk.scenarios)} simulated rounds. `,
    "Seat risk is the chance of more riders than seats at a stop. Seats are held back to keep it within ψ.",
  ),
];

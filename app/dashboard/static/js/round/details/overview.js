// What needs attention in the round, its fleet, and what its cost and risk are made of.

import { editRound } from "../../forms/setup.js";
import { button, h } from "../../lib/dom.js";
import { cost, counted, money, number, percent, riderName } from "../../lib/format.js";
import { session } from "../../lib/session.js";
import { settings } from "../../lib/settings.js";
import { alerts, worded } from "../alerts.js";
import { isPriced } from "../day.js";
import { vehicleTag } from "../marks.js";
import { facts, fold, link } from "./parts.js";

const MOST_LISTED = 12;
const PAID_COSTS = { duty: "Drivers' pay", travel: "Driving", vehicles: "Vehicles" };
const PENALTIES = {
  lateness: "Lateness",
  extra_ride: "Detours",
  moves: "Moved riders",
  unserved: "Unserved riders",
};

export function overview(store) {
  const { round, plan, risk } = store.day;
  return [
    h("div.card-head", h("h2", "Overview")),
    alertList(store),
    fleet(store),
    plan && costs(round, plan),
    risk && settings.detail && [h("h3", "Seats"), seatRisk(risk)],
  ];
}

function alertList(store) {
  const { day } = store;
  const line = (alert) => {
    const { vehicle, request: id } = alert;
    const { request } = day.trips.get(id) ?? {};
    const rider = request && link(store, riderName(request), { request: id }, `alert for ${id}`);
    const subject = vehicle ? link(store, vehicle, { vehicle }, `alert ${vehicle}`) : rider;
    const text = worded(day, alert);
    const at = vehicle && rider ? text.indexOf(` ${rider.textContent} `) + 1 : 0;
    const linked = at ? [text.slice(0, at), rider, text.slice(at + rider.textContent.length)] : text;
    const phone = alert.tone === "bad" && request?.rider?.phone;
    return h(`li.${alert.tone}`, subject, " ", linked, phone && ` Phone ${phone}.`, " ", alert.rest);
  };
  const list = (name, items) => h("ul.concerns", { "aria-label": name }, items.map(line));
  const folded = (name, items) =>
    items.length > 0 && fold(name, `${name} (${number(items.length)})`, list(name, items));
  // A good plan uses its windows to the full, so most vehicles always have a stop that is tight.
  const sorted = Object.groupBy(alerts(day), ({ tone, kind }) => (tone === "plain" ? kind : "urgent"));
  const { urgent = [], tight = [], past = [] } = sorted;
  return [
    urgent.length > 0 && [
      h("h3", `Needs attention (${number(urgent.length)})`),
      list("Alerts", urgent.slice(0, MOST_LISTED)),
    ],
    folded("Others", urgent.slice(MOST_LISTED)),
    folded("Little time to spare", tight),
    folded("Too late to mend", past),
  ];
}

function fleet(store) {
  const { round, plan, fleet: members, unused } = store.day;
  const tags = (chosen) =>
    chosen.length > 0 &&
    h(
      "div.tags",
      chosen.map((member) => link(store, vehicleTag(member), { vehicle: member.vehicle }, member.vehicle)),
    );
  return [
    h(
      "h3",
      "Fleet ",
      session.mayEdit &&
        button("Change", () => editRound(store), { class: "link", "aria-label": "Change the fleet" }),
    ),
    facts({
      ...Object.fromEntries(round.vehicles.map((type) => [`${type.count} × ${type.id}`, capacity(type)])),
      [plan ? "Not in use" : "In service"]: tags(unused.filter((member) => !member.outOfService)),
      "Out of service": tags([...members.values()].filter((member) => member.outOfService)),
    }),
  ];
}

const cabin = ({ seats, wheelchairs }) =>
  counted(seats, "seat") + (wheelchairs ? `, ${counted(wheelchairs, "wheelchair place")}` : "");

export const capacity = (type) =>
  [type, ...type.layouts].map(cabin).join("; or ") + type.features.map((name) => `; ${name}`).join("");

/** What is paid, where the round's costs are money. The penalties that steer the solver are detail. */
function costs(round, plan) {
  if (!settings.detail && !isPriced(round)) return null;
  const parts = Object.entries({ ...PAID_COSTS, ...(settings.detail && PENALTIES) });
  const written = (amount) => amount && (isPriced(round) ? money(amount) : cost(amount));
  return [
    h("h3", "Cost"),
    facts(Object.fromEntries(parts.map(([part, name]) => [name, written(plan.costs[part])]))),
  ];
}

export const paidCost = (plan) =>
  Object.keys(PAID_COSTS).reduce((total, part) => total + plan.costs[part], 0);

const seatRisk = (risk) => [
  facts({ "Risk model": risk.model.replace("_", " "), "Service rate": percent(risk.service_rate) }),
  h(
    "p.muted",
    `The service rate is the share of bookings carried whole in ${number(risk.scenarios)} simulated rounds. `,
    "Seat risk is the chance of more riders than seats at a stop. Seats are held back to keep it within ψ.",
  ),
];

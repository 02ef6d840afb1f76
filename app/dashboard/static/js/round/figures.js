// The round's key figures. With the solver's detail, also the curve of its latest solve.

import { MINUTE } from "../lib/clock.js";
import { curve } from "../lib/curve.js";
import { fill, h } from "../lib/dom.js";
import { cost, counted, distance, duration, money, number, percent } from "../lib/format.js";
import { settings } from "../lib/settings.js";
import { gapText, isActive, isOptimal } from "../lib/status.js";
import { isPriced, sum } from "./day.js";
import { paidCost } from "./details/overview.js";
import { riskMark } from "./marks.js";

export function figures(store) {
  const element = h("section.figures.card", { "aria-label": "Figures" });
  store.watch(["status"], () => {
    const { status, day, progress } = store;
    const limit = isActive(status) ? status.time_limit_s : 0;
    // Once an edit has changed the cost, the curve is about another plan.
    const last = settings.detail && progress.at(-1);
    const current = last && (isActive(status) || Math.abs(last.objective - status.objective) < 0.01);
    const chart = current && curve(progress, { width: 300, height: 60, limit, labelled: true });
    element.classList.toggle("solving", isActive(status));
    fill(
      element,
      h(
        "dl",
        serviceFigures(status, day),
        dutyFigures(day),
        settings.detail ? solverFigures(status, day) : figure("Room to improve", ...room(status, day)),
      ),
      chart,
    );
  });
  return element;
}

function serviceFigures(status, { round, plan, routes, fleet, trips }) {
  const late = [...trips.values()].filter((trip) => trip.lateMin > 0);
  const outOf = (part, whole) => [number(part), h("span", ` of ${number(whole)}`)];
  const promised = round.requests.filter((request) => request.promised_from || request.promised_until);
  const willCall = round.requests.filter((request) => request.will_call).length;
  return [
    figure(
      "Served",
      outOf(status.served, trips.size - willCall),
      `${number(promised.length)} promised${willCall ? `, ${number(willCall)} will call` : ""}`,
    ),
    figure(
      "Late",
      plan ? counted(late.length, "rider") : "–",
      late.length > 0 && `${duration(sum(late, "lateMin"))} in all`,
    ),
    figure("Vehicles", outOf(status.vehicles_used, fleet.size), plan && distance(sum(routes, "km"))),
  ];
}

function dutyFigures({ round, plan, routes }) {
  const duties = routes.map(({ start, end }) => (end - start) / MINUTE);
  const hours = duties.reduce((total, minutes) => total + minutes, 0) / 60;
  const trips = routes.flatMap((route) => route.stops).filter((stop) => stop.kind === "dropoff").length;
  const shown = hours > 0 && trips > 0;
  return [
    figure("Paid hours", shown ? number(hours, 1) : "–", shown && `longest ${duration(Math.max(...duties))}`),
    figure("Trips an hour", shown ? number(trips / hours, 1) : "–", shown && "of paid time"),
    isPriced(round) &&
      figure(
        "Cost to run",
        shown ? money(paidCost(plan)) : "–",
        shown && `${money(paidCost(plan) / trips, 2)} a trip`,
      ),
  ];
}

/** What is proven about better plans. Where riders go unserved, the gap is made of penalties and says little. */
function room(status, { unserved }) {
  const upTo = (amount) => [h("span", "up to "), amount];
  if (status.objective === null || (status.bound === null && !unserved.length)) return ["–"];
  if (isOptimal(status)) return ["None", "proven the best plan"];
  if (!unserved.length) return [upTo(percent(status.gap)), "of the cost, proven"];
  if (status.most_served === null) return ["–"];
  const more = status.most_served - status.served;
  return more > 0 ? [upTo(counted(more, "rider")), "more, proven"] : ["0 riders", "no plan serves more"];
}

const solverFigures = (status, { round, risk }) => [
  figure("Cost", cost(status.objective), status.bound !== null && `bound ${cost(status.bound)}`),
  figure("Gap", gapText(status), status.objective !== null && gapMeaning(status)),
  figure(
    "Seat risk",
    riskMark(risk?.max_risk, round),
    `limit ψ = ${percent(round.risk.violation_probability)}`,
  ),
];

function gapMeaning(status) {
  if (status.bound === null) return "no bound proven";
  return isOptimal(status) ? "no plan costs less" : "the most left to save";
}

const figure = (name, value, note) => h("div", h("dt", name), h("dd.value", value), h("dd.note", note));

// The round's key figures, and the curve of its latest solve.

import { curve } from "../lib/curve.js";
import { fill, h } from "../lib/dom.js";
import { cost, counted, duration, number, percent } from "../lib/format.js";
import { gapText, isActive, isOptimal } from "../lib/status.js";
import { sum } from "./day.js";
import { riskMark } from "./marks.js";

export function figures(store) {
  const element = h("section.figures.card", { "aria-label": "Figures" });
  store.watch(["status"], () => {
    const { status, day, progress } = store;
    const limit = isActive(status) ? status.time_limit_s : 0;
    // Once an edit has changed the cost, the curve is about another plan.
    const last = progress.at(-1);
    const current = last && (isActive(status) || Math.abs(last.objective - status.objective) < 0.01);
    const chart = current && curve(progress, { width: 300, height: 60, limit, labelled: true });
    element.classList.toggle("solving", isActive(status));
    fill(element, h("dl", planFigures(status, day)), chart);
  });
  return element;
}

function planFigures(status, { round, plan, risk, routes, fleet, trips }) {
  const late = [...trips.values()].filter((trip) => trip.lateMin > 0);
  const outOf = (part, whole) => [number(part), h("span", ` of ${number(whole)}`)];
  const promised = round.requests.filter((request) => request.promised_from || request.promised_until);
  return [
    figure("Served", outOf(status.served, status.request_count), `${number(promised.length)} promised`),
    figure("Vehicles", outOf(status.vehicles_used, fleet.length), plan && `${number(sum(routes, "km"))} km`),
    figure("Cost", cost(status.objective), status.bound !== null && `bound ${cost(status.bound)}`),
    figure("Gap", gapText(status), status.objective !== null && gapMeaning(status)),
    figure(
      "Late",
      plan ? counted(late.length, "rider") : "–",
      late.length > 0 && `${duration(sum(late, "lateMin"))} in all`,
    ),
    figure(
      "Seat risk",
      riskMark(risk?.max_risk, round),
      `limit ψ = ${percent(round.risk.violation_probability)}`,
    ),
  ];
}

function gapMeaning(status) {
  if (status.bound === null) return "no bound proven";
  return isOptimal(status) ? "no plan costs less" : "the most left to save";
}

const figure = (name, value, note) => h("div", h("dt", name), h("dd.value", value), h("dd.note", note));

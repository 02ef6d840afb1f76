// The small signs that mean the same in every view. None relies on colour alone.

import { h } from "../lib/dom.js";
import { duration, percent, sentence } from "../lib/format.js";
import { badge } from "../lib/status.js";
import { isOverLimit } from "./day.js";

const TRIP_STATES = {
  pending: ["Not planned", "warn"],
  unserved: ["Unserved", "bad"],
  will_call: ["Will call", "plain"],
  assumed_aboard: ["Assumed aboard", "plain"],
  assumed_done: ["Assumed done", "plain"],
  at_door: ["At the door", "busy"],
  on_board: ["On board", "busy"],
  done: ["Done", "good"],
  no_show: ["No-show", "plain"],
};

export const vehicleTag = (route) => h("span.vehicle", { "--colour": route.colour }, route.vehicle);

export const tripBadge = (trip) =>
  trip.overdue ? badge("Overdue", "warn") : trip.state in TRIP_STATES && badge(...TRIP_STATES[trip.state]);

/** How it is known that a stop was made. Nothing for one that lies ahead. */
export const stopState = ({ state, overdue }) => (overdue ? "overdue" : state !== "planned" && state);

export const stopBadge = (stop) =>
  stopState(stop) &&
  badge(sentence(stopState(stop)), { overdue: "warn", assumed: "plain", reported: "good" }[stopState(stop)]);

export const lateMark = (minutes) => minutes > 0 && h("span.late", `${duration(minutes)} late`);

export const riskMark = (risk, round) =>
  isOverLimit(risk, round)
    ? h("span.over", { title: "Too likely to run out of seats" }, `▲ ${percent(risk)}`)
    : percent(risk);

/** Each entry is a class of swatch and its meaning. */
export const legend = (entries) =>
  h(
    "ul.legend",
    Object.entries(entries).map(([kind, meaning]) => h("li", h("i.swatch", { class: kind }), meaning)),
  );

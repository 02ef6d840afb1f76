// How a round's status reads, in the list and on its own page.

import { h } from "./dom.js";
import { percent } from "./format.js";

const OPTIMALITY_TOLERANCE = 0.001;
const STATES = {
  draft: ["Draft", "plain"],
  queued: ["Queued", "busy"],
  solving: ["Solving", "busy"],
  solved: ["Solved", "good"],
  cancelled: ["Stopped", "plain"],
  failed: ["Failed", "bad"],
};

export const isActive = (status) => status.state === "queued" || status.state === "solving";

export const isOptimal = ({ objective, bound }) =>
  bound !== null && bound >= objective - OPTIMALITY_TOLERANCE;

export const gapText = (status) => (isOptimal(status) ? "Optimal" : percent(status.gap));

export const badge = (text, tone) => h("span.badge", { class: tone }, text);

export const stateBadges = (status) => [
  badge(...STATES[status.state]),
  status.stale && !isActive(status) && badge("Changed since", "warn"),
];

// One line that says where the round stands and what to do next.

import { h } from "../lib/dom.js";
import { counted, number, prose } from "../lib/format.js";
import { session } from "../lib/session.js";

export function advice(store) {
  const element = h("p.advice", { role: "status" });
  store.watch(["status"], () => {
    const [tone, fact, step] = assess(store.status, store.day);
    const text = session.mayEdit && step ? `${fact} ${step}` : fact;
    element.className = `advice ${tone}`;
    if (element.textContent !== text) element.textContent = text;
  });
  return element;
}

function mostServed({ served, most_served: most }, unserved) {
  if (most === null) return "";
  return ` No plan serves more than ${number(most)} of ${number(served + unserved.length)}.`;
}

/** A tone, what is so, and a dispatcher's next step. */
function assess(status, { round, plan, trips, pending, unserved, unpromised, troubles, present }) {
  if (status.state === "failed") return ["bad", `The solve failed. ${prose(status.error ?? "")}`];
  if (status.state === "queued")
    return ["busy", "Waiting for a free worker. If this lasts, check that one is running."];
  if (status.state === "solving") {
    if (!plan) return ["busy", "Solving. The first plan appears here as soon as there is one."];
    const shown = plan.provisional
      ? "This is the best plan so far."
      : "The last plan stays in force until it ends.";
    return ["busy", `Solving. ${shown}`, "Stop at any time to keep the best so far."];
  }
  if (!trips.size)
    return ["plain", "This round has no bookings yet.", "Upload a booking file, or add them one by one."];
  if (!plan) return ["plain", `${counted(trips.size, "booking")} and no plan yet.`, "Solve to make one."];
  const solveAgain = round.replanning.when_stale ? "It is planned again in a moment." : "Solve again.";
  const harmed = troubles.filter(({ kind }) => kind === "stranded" || kind === "broken").length;
  if (harmed) {
    const step = status.stale ? solveAgain : "The overview says whom to call.";
    return [
      "bad",
      `The plan breaks ${harmed > 1 ? `${harmed} promises or limits` : "a promise or a limit"}.`,
      step,
    ];
  }
  if (status.stale) {
    const waiting = pending.length ? `, and it leaves out ${counted(pending.length, "booking")}` : "";
    return ["warn", `The round has changed since this plan was made${waiting}.`, solveAgain];
  }
  if (unserved.length) {
    const step = `Select one to see what to change${unpromised.length ? ", or confirm the rest" : ""}.`;
    return [
      "warn",
      `${counted(unserved.length, "booking")} could not be served.${mostServed(status, unserved)}`,
      step,
    ];
  }
  if (unpromised.length)
    return ["plain", "Everyone is served.", "Confirm to promise the riders their pickup times."];
  return [
    "good",
    "Everyone is served, and the plan is confirmed.",
    !present && "Print the drivers' manifests.",
  ];
}

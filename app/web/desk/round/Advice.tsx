// One line that says where the round stands and what to do next.

import { minutesBetween } from "../../shared/clock";
import { capitalized, counted, joined, number } from "../../shared/format";
import { mayEdit } from "../core/session";
import type { Day } from "../day/day";
import type { OnRound, RoundStore } from "../day/store";
import { openDialog } from "../ui/dialogs";
import { Button, type Tone } from "../ui/parts";
import { CorrectTime } from "./decisions";

/** A report may be a little ahead of the clock, and this computer's clock may be a little off. */
const AHEAD_MIN = 15;

export function Advice({ store }: OnRound) {
  const { day } = store;
  const [tone, fact, step] = assess(store);
  const ahead = timeAhead(day);
  return (
    <>
      <p class={`advice ${tone}`} role="status">
        {joined([fact, mayEdit.value && step], " ")}
      </p>
      {ahead && (
        <p class="advice bad">
          This round has got to {day.clock.time(ahead)}, which is ahead of the clock. Stops until then count
          as made.{" "}
          {mayEdit.value && (
            <Button class="link" onClick={() => openDialog(<CorrectTime day={day} />)}>
              Put its time right
            </Button>
          )}
        </p>
      )}
    </>
  );
}

/** A round that is days away may be a rehearsal, whose time is whatever it is told. */
function timeAhead({ round: { now }, clock }: Day) {
  const isNear = minutesBetween(Date.now(), clock.start) < 24 * 60;
  return now && isNear && minutesBetween(Math.max(Date.now(), clock.start), now) > AHEAD_MIN && now;
}

/** A tone, what is so, and a dispatcher's next step. */
function assess({ status, day, troubles }: RoundStore): [Tone, string, (string | false)?] {
  const { round, plan, trips, pending, unserved, unpromised } = day;
  if (status.state === "failed") return ["bad", `The solve failed. ${capitalized(status.error ?? "")}`];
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
    const what = harmed > 1 ? `${harmed} promises or limits` : "a promise or a limit";
    return ["bad", `The plan breaks ${what}.`, status.stale ? solveAgain : "The overview says whom to call."];
  }
  if (status.stale) {
    const waiting = pending.length ? `, and it leaves out ${counted(pending.length, "booking")}` : "";
    return ["warn", `The round has changed since this plan was made${waiting}.`, solveAgain];
  }
  if (unserved.length) {
    const all = (status.served ?? 0) + unserved.length;
    const most =
      status.most_served !== null &&
      `No plan serves more than ${number(status.most_served)} of ${number(all)}.`;
    const step = `Select one to see what to change${unpromised.length ? ", or confirm the rest" : ""}.`;
    return ["warn", joined([`${counted(unserved.length, "booking")} could not be served.`, most], " "), step];
  }
  if (unpromised.length)
    return ["plain", "Everyone is served.", "Confirm to promise the riders their pickup times."];
  return [
    "good",
    "Everyone is served, and the plan is confirmed.",
    !day.present && "Print the drivers' manifests.",
  ];
}

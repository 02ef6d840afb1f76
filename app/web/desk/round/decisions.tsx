// Actions on a whole round that change what riders or drivers were told, and so ask first.

import { counted } from "../../shared/format";
import { go, links } from "../core/address";
import { api } from "../core/session";
import { announce, consequences } from "../day/consequences";
import { type Day, roundName } from "../day/day";
import { FormDialog, type Once, warningOf } from "../forms/FormDialog";
import { toast } from "../ui/toast";

export function ConfirmPlan({ day }: { day: Day }) {
  const { promise_before_min: before, promise_after_min: after } = day.round.policy;
  const leftOut = day.unserved.length + day.pending.length;

  async function act(once: Once) {
    // Refused if someone else has edited the round since this dialog opened.
    const headers = { ...once, "If-Match": day.etag };
    const { promised } = await api.post("/v1/rounds/{round_id}/confirm", { path: day.path, headers });
    toast(`Confirmed, with a promise to ${counted(promised, "rider")}.`);
  }

  return (
    <FormDialog title="Confirm the plan" action="Confirm plan" act={act}>
      <p>
        This promises {counted(day.unpromised.length, "rider")} a pickup from {before} minutes before to{" "}
        {after} after the planned time, within their own window. Every later plan keeps those promises, or
        says that it cannot.
      </p>
      {leftOut > 0 && (
        <p class="advice warn">
          The plan leaves out {counted(leftOut, "booking")}, which will get no promise.
        </p>
      )}
    </FormDialog>
  );
}

export function CorrectTime({ day }: { day: Day }) {
  const correct = (dry_run: boolean) =>
    api.put("/v1/rounds/{round_id}/now", { path: day.path, body: {}, query: { dry_run } });
  return (
    <FormDialog
      title="Put the round's time right?"
      action="Put it right"
      review={async () => warningOf(consequences(day, await correct(true)), "Put it right anyway")}
      act={async () => announce(day, "The round follows the clock again.", await correct(false))}
    >
      <p>
        The round goes back to the clock's time. Stops after that lie ahead again, and any reports of them are
        taken back.
      </p>
    </FormDialog>
  );
}

export function EraseRound({ day }: { day: Day }) {
  async function act() {
    await api.delete("/v1/rounds/{round_id}", { path: day.path });
    go(links.rounds);
  }

  return (
    <FormDialog
      title={`Erase ${roundName(day.round)}?`}
      action="Erase round"
      danger
      dismiss="Keep it"
      act={act}
    >
      <p>
        This erases its plan and its {counted(day.trips.size, "booking")}, and cannot be undone. Any promised
        pickup is cancelled.
      </p>
    </FormDialog>
  );
}

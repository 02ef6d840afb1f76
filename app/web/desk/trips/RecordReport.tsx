// Records what a driver reports about a rider.

import { iso, minutesBetween } from "../../shared/clock";
import { duration } from "../../shared/format";
import { api } from "../core/session";
import { announce } from "../day/consequences";
import { type Day, pathOf, type ReportKind, type Trip } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Choice, CountField, FieldRow } from "../forms/fields";
import { refusal } from "../forms/problems";
import { MomentField } from "../forms/times";

export const REPORTS: Record<ReportKind, { label: string; deed: string }> = {
  arrived: { label: "At the door", deed: "had the vehicle at the door" },
  picked_up: { label: "Picked up", deed: "was picked up" },
  dropped_off: { label: "Dropped off", deed: "was dropped off" },
  no_show: { label: "No-show", deed: "did not come" },
};
/** A report further than this from the plan is more often a slip than a fact. */
const PLAUSIBLE_MIN = 30;
/** The service takes no report from further in the future. */
const AHEAD_MIN = 10;

export function RecordReport({ day, trip, kind }: { day: Day; trip: Trip; kind: ReportKind }) {
  const { clock } = day;
  const isPickup = kind === "picked_up";
  const planned = trip[kind === "dropped_off" ? "dropoff" : "pickup"]?.time;
  const own = trip.route?.name ?? "";
  const usual = clock.isRunning ? Date.now() : (planned ?? trip.time ?? day.present ?? clock.start);
  const draft = useDraft({ time: iso(usual), party: trip.request.load.booked, vehicle: own });
  const { time, party, vehicle } = draft.value;
  const what = `${trip.name} ${REPORTS[kind].deed}`;

  function review() {
    if (isPickup && !vehicle) throw refusal("vehicle", "is needed");
    if (clock.isRunning && minutesBetween(Date.now(), time) > AHEAD_MIN)
      throw refusal("time", `${clock.time(time)} has not come yet. It is ${clock.time(Date.now())} now`);
    const after = minutesBetween(planned ?? time, time);
    if (Math.abs(after) <= PLAUSIBLE_MIN) return null;
    const note = (
      <p class="advice warn">
        {clock.time(time)} is {duration(Math.abs(after))} {after > 0 ? "after" : "before"} the planned time.
        Is this the right time, and the right rider?
      </p>
    );
    return { note, action: "Record anyway" };
  }

  async function act(headers: Once) {
    const body = { kind, time, ...(isPickup && { party, vehicle }) };
    const path = pathOf(day, trip);
    const reply = await api.post("/v1/rounds/{round_id}/requests/{request_id}/events", {
      path,
      body,
      headers,
    });
    const isRepeat = reply.messages.some(({ code }) => code === "already_reported");
    const repeat = reply.change ? `Recorded only the seats that ${trip.name} took.` : "Nothing was recorded.";
    const message = `Recorded: ${what}${vehicle === own ? "" : ` by ${vehicle}`}.`;
    announce(day, isRepeat ? repeat : message, reply, { own: trip.id });
  }

  const vehicles = [...day.fleet.keys()].map(
    (name) => [name, name === own ? `${name} (as planned)` : name] as const,
  );
  return (
    <FormDialog title={what} action="Record" {...{ draft, review, act }}>
      <p class="muted">
        {planned ? `It was planned for ${clock.time(planned)}.` : "The rider is on no vehicle's route."} The
        vehicle's later stops move to match.
      </p>
      <FieldRow>
        <MomentField label="Time" cell={draft.at("time")} clock={clock} required />
        {isPickup && <CountField label="Seats taken" cell={draft.at("party")} />}
        {isPickup && (
          <Choice
            label="By"
            cell={draft.at("vehicle")}
            options={own ? vehicles : [["", "Choose a vehicle"], ...vehicles]}
          />
        )}
      </FieldRow>
    </FormDialog>
  );
}

export async function takeBack(day: Day, trip: Trip, kind: ReportKind) {
  const path = { ...pathOf(day, trip), kind };
  const reply = await api.delete("/v1/rounds/{round_id}/requests/{request_id}/events/{kind}", { path });
  announce(day, `Took back the report that ${trip.name} ${REPORTS[kind].deed}.`, reply, { own: trip.id });
}

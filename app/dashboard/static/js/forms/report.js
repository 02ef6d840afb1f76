// Records what a driver reports about a rider.

import { api, path } from "../lib/api.js";
import { MINUTE } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { duration, riderName } from "../lib/format.js";
import { announce } from "./consequences.js";
import { openForm } from "./dialog.js";
import { countField, fieldRow, refusal } from "./fields.js";
import { readTime, timeField } from "./times.js";

export const REPORTS = {
  arrived: { label: "At the door", deed: "had the vehicle at the door" },
  picked_up: { label: "Picked up", deed: "was picked up" },
  dropped_off: { label: "Dropped off", deed: "was dropped off" },
  no_show: { label: "No-show", deed: "did not come" },
};
/** A report further than this from the plan is more often a slip than a fact. */
const PLAUSIBLE_MIN = 30;
/** The service takes no report from further in the future. */
const AHEAD_MIN = 10;

export function reportEvent(store, trip, kind) {
  const { address, day } = store;
  const { clock } = day;
  const { request } = trip;
  const planned = trip[kind === "dropped_off" ? "dropoff" : "pickup"].time;
  const what = `${riderName(request)} ${REPORTS[kind].deed}`;
  openForm({
    title: what,
    action: "Record",
    body: [
      h("p.muted", `It was planned for ${clock.time(planned)}. The vehicle's later times move to match.`),
      fieldRow(
        timeField(day, "Time", "time", clock.isRunning ? Date.now() : planned, { required: true }),
        kind === "picked_up" && countField("Seats taken", "party", request.load.booked),
      ),
    ],
    review(fields) {
      const time = clock.moment(readTime(day, fields.time));
      if (clock.isRunning && time > Date.now() + AHEAD_MIN * MINUTE)
        throw refusal("time", `${clock.time(time)} has not come yet. It is ${clock.time(Date.now())} now`);
      const minutes = Math.abs(time - planned) / MINUTE;
      if (minutes <= PLAUSIBLE_MIN) return null;
      const side = time > planned ? "after" : "before";
      const doubt = `${clock.time(time)} is ${duration(minutes)} ${side} the planned time.`;
      return {
        note: h("p.advice.warn", `${doubt} Is this the right time, and the right rider?`),
        action: "Record anyway",
      };
    },
    async act(fields, headers) {
      const json = { kind, time: readTime(day, fields.time), party: fields.party?.valueAsNumber };
      const reply = await api.post(address + path`/requests/${request.id}/events`, { json, headers });
      announce(day, `Recorded: ${what}.`, reply, {
        own: request.id,
        undo: () => takeBack(store, request, kind),
      });
    },
  });
}

export async function takeBack({ address, day }, request, kind) {
  const reply = await api.delete(address + path`/requests/${request.id}/events/${kind}`);
  announce(day, `Took back the report that ${riderName(request)} ${REPORTS[kind].deed}.`, reply, {
    own: request.id,
  });
}

// Records what a driver reports about a rider.

import { api, path } from "../lib/api.js";
import { MINUTE } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { duration, riderName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { worded, worstOfEach } from "../round/alerts.js";
import { openForm } from "./dialog.js";
import { countField, fieldRow } from "./fields.js";
import { readTime, timeField } from "./times.js";

const WORDING = { picked_up: "was picked up", dropped_off: "was dropped off", no_show: "did not come" };
const MOST_WARNINGS = 3;
/** A report further than this from the plan is more often a slip than a fact. */
const PLAUSIBLE_MIN = 30;

export function reportEvent({ address, day }, trip, kind) {
  const { clock } = day;
  const { request } = trip;
  const planned = trip[kind === "dropped_off" ? "dropoff" : "pickup"].time;
  const what = `${riderName(request)} ${WORDING[kind]}`;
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
      const ahead = reply.at_risk.filter((limit) => limit.vehicle === trip.route.vehicle);
      const notes = worstOfEach(ahead)
        .slice(0, MOST_WARNINGS)
        .map((limit) => worded(day, limit));
      toast(`Recorded: ${what}.`, { notes });
    },
  });
}

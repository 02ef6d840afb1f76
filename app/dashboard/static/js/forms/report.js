// Records what a driver reports about a rider.

import { api, path } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { riderName, sentence } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { openForm } from "./dialog.js";
import { countField, fieldRow } from "./fields.js";
import { readTime, timeField } from "./times.js";

const WORDING = { picked_up: "was picked up", dropped_off: "was dropped off", no_show: "did not come" };
const MOST_WARNINGS = 3;

export function reportEvent({ address, day }, trip, kind) {
  const { request } = trip;
  const planned = trip[kind === "dropped_off" ? "dropoff" : "pickup"].time;
  const suggested = day.clock.wallTime(day.clock.isRunning ? Date.now() : planned);
  const what = `${riderName(request)} ${WORDING[kind]}`;
  openForm({
    title: what,
    action: "Record",
    body: [
      h("p.muted", `It was planned for ${day.clock.time(planned)}. The vehicle's later times move to match.`),
      fieldRow(
        timeField(day, "Time", "time", suggested, { required: true }),
        kind === "picked_up" && countField("Seats taken", "party", request.load.booked),
      ),
    ],
    async act(fields, headers) {
      const json = { kind, time: readTime(day, fields.time), party: fields.party?.valueAsNumber };
      const reply = await api.post(address + path`/requests/${request.id}/events`, { json, headers });
      const ahead = reply.at_risk
        .filter((limit) => limit.vehicle === trip.route.vehicle)
        .slice(0, MOST_WARNINGS);
      toast(`Recorded: ${what}.`, { notes: ahead.map((limit) => sentence(limit.detail)) });
    },
  });
}

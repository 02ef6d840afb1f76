// Actions that change what riders or drivers were told, and so ask first.

import { api, path } from "../lib/api.js";
import { MINUTE } from "../lib/clock.js";
import { clamp, h } from "../lib/dom.js";
import { counted, riderName, roundName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { announce, consequences } from "./consequences.js";
import { openForm } from "./dialog.js";
import { checkbox } from "./fields.js";

/** A rider who phones is due within this long, and is fetched later rather than not at all. */
const WILL_CALL_MIN = 30;

export function confirmPlan({ address, day }) {
  const { promise_before_min: before, promise_after_min: after } = day.round.policy;
  const leftOut = day.unserved.length + day.pending.length;
  openForm({
    title: "Confirm the plan",
    action: "Confirm plan",
    body: [
      h(
        "p",
        `This promises ${counted(day.unpromised.length, "rider")} a pickup from ${before} minutes before to ${after} after the planned time, `,
        "within their own window. Every later plan keeps those promises, or says that it cannot.",
      ),
      leftOut > 0 &&
        h("p.advice.warn", `The plan leaves out ${counted(leftOut, "booking")}, which will get no promise.`),
    ],
    async act(_, headers) {
      // Refused if someone else has edited the round since this dialog opened.
      const { promised } = await api.post(`${address}/confirm`, {
        headers: { ...headers, "If-Match": day.etag },
      });
      toast(`Confirmed, with a promise to ${counted(promised, "rider")}.`);
    },
  });
}

export async function planWillCall({ address, day }, request) {
  const { clock } = day;
  const now = day.present ?? clock.start;
  const window = {
    earliest: clock.wallTime(now),
    latest: clock.wallTime(Math.min(now + WILL_CALL_MIN * MINUTE, clock.end)),
    window: "soft",
  };
  const own = address + path`/requests/${request.id}`;
  const reply = await api.patch(own, { json: { will_call: false, pickup: window } });
  const { vehicle, pickup_time: time } = await api.get(`${own}/pickup`);
  const [name, notes] = [riderName(request), consequences(day, reply, request.id)];
  const { earliest = null, latest = null, window: kind } = request.pickup;
  const asBefore = { will_call: true, pickup: { earliest, latest, window: kind } };
  const action = [
    "Undo",
    () => api.patch(own, { json: { ...asBefore, promised_from: null, promised_until: null } }),
  ];
  if (!vehicle)
    return toast(`${name} is waiting, and gets a vehicle with the next solve.`, { notes, action });
  // The rider is about to be told a time, so later plans must keep it.
  const { promise_before_min: before, promise_after_min: after } = day.round.policy;
  const due = Date.parse(time);
  const [from, until] = [clamp(now, due - before * MINUTE, due), due + after * MINUTE];
  await api.patch(own, { json: { promised_from: new Date(from), promised_until: new Date(until) } });
  toast(`${vehicle} picks up ${name} at ${clock.time(due)}.`, {
    notes: [`Promised: ${clock.span(from, until)}.`, ...notes],
    action,
  });
}

export function cancelBooking(store, request) {
  const { day } = store;
  const back = [...day.trips.values()].find((trip) => trip.request.return_of === request.id);
  openForm({
    title: `Cancel the booking of ${riderName(request)}?`,
    body: [
      h("p", "It leaves the plan at once and is erased. This cannot be undone."),
      back && checkbox("Cancel the return too", { name: "both", checked: true }),
    ],
    action: "Cancel booking",
    dismiss: "Keep it",
    danger: true,
    async act(fields) {
      const cancel = ({ id }) => api.delete(store.address + path`/requests/${id}`);
      const reply = await cancel(request);
      if (fields.both?.checked) await cancel(back.request);
      store.select({});
      const what = `Cancelled the booking of ${riderName(request)}${fields.both?.checked ? ", and its return" : ""}.`;
      announce(day, what, fields.both?.checked ? { ...reply, notices: [] } : reply, { own: request.id });
    },
  });
}

export function eraseRound({ address, day }) {
  openForm({
    title: `Erase ${roundName(day.round)}?`,
    body: h("p", `This erases its plan and its ${counted(day.trips.size, "booking")}, and cannot be undone.`),
    action: "Erase round",
    dismiss: "Keep it",
    danger: true,
    async act() {
      await api.delete(address);
      location.hash = "#/";
    },
  });
}

// Actions that change what riders or drivers were told, and so ask first.

import { api, path } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { counted, riderName, roundName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { whoMoved } from "../round/changes.js";
import { openForm } from "./dialog.js";

export function confirmPlan({ address, day }) {
  const leftOut = day.unserved.length + day.pending.length;
  openForm({
    title: "Confirm the plan",
    action: "Confirm plan",
    body: [
      h(
        "p",
        `This promises ${counted(day.unpromised.length, "rider")} a pickup from 5 minutes before to 10 after the planned time, `,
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

export function cancelBooking(store, request) {
  openForm({
    title: `Cancel the booking of ${riderName(request)}?`,
    body: h("p", "It leaves the plan at once and is erased. This cannot be undone."),
    action: "Cancel booking",
    dismiss: "Keep it",
    danger: true,
    async act() {
      await api.delete(store.address + path`/requests/${request.id}`);
      store.select({});
      toast(`Cancelled the booking of ${riderName(request)}.`);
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

export const takeOutOfService = (store, vehicle) =>
  changeService(store, vehicle, "out-of-service", {
    title: `Take ${vehicle} out of service?`,
    body: h(
      "p",
      "It delivers those on board and picks up nobody else. Its other riders move to where they fit.",
    ),
    action: "Take out of service",
    danger: true,
  });

export const returnToService = (store, vehicle) =>
  changeService(store, vehicle, "in-service", {
    title: `Return ${vehicle} to service?`,
    body: h("p", "The next solve may use it again."),
    action: "Return to service",
  });

function changeService({ address, day }, vehicle, change, wording) {
  openForm({
    ...wording,
    async act(_, headers) {
      const { moves } = await api.post(address + path`/vehicles/${vehicle}/${change}`, { headers });
      toast(`${vehicle} is ${change.replaceAll("-", " ")}.`, { notes: whoMoved(day, moves) });
    },
  });
}

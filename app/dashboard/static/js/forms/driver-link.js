// The link that opens a vehicle's run on its driver's phone, and the end of all such links.

import { api, path } from "../lib/api.js";
import { button, h } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { reporting, toast } from "../lib/toast.js";
import { openForm } from "./dialog.js";

const tokens = (store, vehicle) => path`rounds/${store.id}/vehicles/${vehicle}/tokens`;

export const makeLink = (store, vehicle) => api.post(tokens(store, vehicle));

export const qrCode = (link, vehicle) =>
  h("img.qr-code", { src: link.qr_code, alt: `QR code of the driver's link for ${vehicle}` });

export function linkWarning({ url }) {
  const { hostname, protocol } = new URL(url);
  const cause = ["localhost", "127.0.0.1", "[::1]"].includes(hostname)
    ? `A phone cannot reach ${hostname}.`
    : protocol !== "https:" && "Without https, the page needs a signal to open, and sends no position.";
  return cause && h("p.advice.warn", `${cause} The service's address is set by MICROTRANSIT_PUBLIC_URL.`);
}

export const driverButtons = (store, vehicle) => [
  button(
    "Driver's link",
    reporting(() => showLink(store, vehicle)),
  ),
  button("Revoke links", () => revokeLinks(store, vehicle)),
];

async function showLink(store, vehicle) {
  const link = await makeLink(store, vehicle);
  const address = h("input", { readonly: true, value: link.url, "aria-label": "Link" });
  openForm({
    title: `Driver's link for ${vehicle}`,
    body: [
      h("p", "Whoever has it sees this run's riders and reports for them, until two hours after the round."),
      qrCode(link, vehicle),
      address,
      linkWarning(link),
    ],
    action: "Copy link",
    async act() {
      address.select();
      // Only an https page has the clipboard.
      await (navigator.clipboard?.writeText(link.url) ?? document.execCommand("copy"));
      toast("The link is copied.");
    },
  });
}

const revokeLinks = (store, vehicle) =>
  openForm({
    title: `Revoke the links for ${vehicle}?`,
    body: h("p", "Each link and printed code for this vehicle stops working at once. Its reports stay."),
    action: "Revoke",
    danger: true,
    async act() {
      const { revoked } = await api.delete(tokens(store, vehicle));
      toast(revoked ? `Revoked ${counted(revoked, "link")} for ${vehicle}.` : `${vehicle} had no links.`);
    },
  });

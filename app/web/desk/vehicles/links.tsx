// The link that opens a vehicle's run on its driver's phone, and the end of all such links.

import { useRef } from "preact/hooks";
import type { Output } from "../../shared/api";
import { counted } from "../../shared/format";
import { api } from "../core/session";
import type { Day } from "../day/day";
import { FormDialog } from "../forms/FormDialog";
import { copyFrom } from "../ui/Copyable";
import type { Parent } from "../ui/parts";
import { toast } from "../ui/toast";

export type Link = Output<"DriverLink">;

const TOKENS = "/v1/rounds/{round_id}/vehicles/{vehicle}/tokens";

export const makeLink = (day: Day, vehicle: string) => api.post(TOKENS, { path: { ...day.path, vehicle } });

export const QrCode = ({ link, vehicle }: { link: Link; vehicle: string }) => (
  <img class="qr-code" src={link.qr_code} alt={`QR code of the driver's link for ${vehicle}`} />
);

export function LinkWarning({ link }: { link: { url: string } }) {
  const { hostname, protocol } = new URL(link.url);
  const cause = ["localhost", "127.0.0.1", "[::1]"].includes(hostname)
    ? `A phone cannot reach ${hostname}.`
    : protocol !== "https:" && "Without https, the page needs a signal to open, and sends no position.";
  return cause && <p class="advice warn">{cause} The service's address is set by MICROTRANSIT_PUBLIC_URL.</p>;
}

export const DriverLink = ({ link, vehicle }: { link: Link; vehicle: string }) => (
  <LinkDialog title={`Driver's link for ${vehicle}`} link={link}>
    <p>Whoever has it sees this run's riders and reports for them, until two hours after the round.</p>
    <QrCode link={link} vehicle={vehicle} />
  </LinkDialog>
);

export function LinkDialog({ title, link, children }: Parent & { title: string; link: { url: string } }) {
  const address = useRef<HTMLInputElement>(null);

  async function copy() {
    await copyFrom(address.current);
    toast("The link is copied.");
  }

  return (
    <FormDialog title={title} action="Copy link" act={copy}>
      {children}
      <input ref={address} readOnly value={link.url} aria-label="Link" />
      <LinkWarning link={link} />
    </FormDialog>
  );
}

export function RevokeLinks({ day, vehicle }: { day: Day; vehicle: string }) {
  async function act() {
    const { revoked } = await api.delete(TOKENS, { path: { ...day.path, vehicle } });
    toast(revoked ? `Revoked ${counted(revoked, "link")} for ${vehicle}.` : `${vehicle} had no links.`);
  }

  return (
    <FormDialog title={`Revoke the links for ${vehicle}?`} action="Revoke" danger act={act}>
      <p>Each link and printed code for this vehicle stops working at once. Its reports stay.</p>
    </FormDialog>
  );
}

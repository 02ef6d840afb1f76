// The link that signs a rider in to their own page, and the end of all their sign-ins.

import { api } from "../core/session";
import type { Rider } from "../day/day";
import { FormDialog } from "../forms/FormDialog";
import { openDialog } from "../ui/dialogs";
import { toast } from "../ui/toast";
import { LinkDialog } from "../vehicles/links";

export async function showRiderLink(rider: Rider) {
  const link = await api.post("/v1/riders/{rider_id}/link", { path: { rider_id: rider.id } });
  openDialog(
    <LinkDialog title={`Sign-in link for ${rider.name}`} link={link}>
      <p>
        Whoever first opens it within 7 days can see and book this rider's trips for 90 days. It works once,
        so do not try it yourself. Any earlier link no longer works.
      </p>
      <img class="qr-code" src={link.qr_code} alt="QR code of the link" />
    </LinkDialog>,
  );
}

export function SignRiderOut({ rider }: { rider: Rider }) {
  async function act() {
    await api.delete("/v1/riders/{rider_id}/tokens", { path: { rider_id: rider.id } });
    toast(`${rider.name} is signed out everywhere.`);
  }

  return (
    <FormDialog title={`Sign ${rider.name} out everywhere?`} action="Sign them out" danger act={act}>
      <p>
        For a lost phone, or a link that went astray. If the number is lost too, change it on their record.
      </p>
    </FormDialog>
  );
}

// Adding, changing and removing users and keys.

import type { Input, Output } from "../../shared/api";
import { clockTime, counted, dayName } from "../../shared/format";
import { api, openApi, ROLES, type StaffRole } from "../core/session";
import { changed, useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { Checkbox, Choice, type Maybe, TextField } from "../forms/fields";
import { Copyable } from "../ui/Copyable";
import { openDialog } from "../ui/dialogs";
import { toast } from "../ui/toast";

export type User = Output<"ListedUser">;
export type Key = Output<"Key">;
export interface Saving {
  onSaved: () => void;
}

export const KEY_ROLES = { ...ROLES, rider_app: "Rider app" };
const POWERS: Record<keyof typeof KEY_ROLES, string> = {
  admin: "does everything, and manages users and keys",
  dispatcher: "runs the day, sets up the agency, and erases",
  booker: "keeps riders' records, and books and cancels trips",
  viewer: "only looks, and sees no names or phones",
  rider_app: "books and looks up for any rider",
};
const optionsOf = (roles: Record<string, string>) =>
  Object.entries(POWERS).flatMap(([role, powers]) =>
    role in roles ? [[role, `${roles[role]}: ${powers}`] as const] : [],
  );

/** On this computer's clock, since the agency may have no time zone yet. */
export function moment(at: string) {
  const local = new Date(Date.parse(at) - new Date(at).getTimezoneOffset() * 60_000).toISOString();
  return `${dayName(local.slice(0, 10))} at ${clockTime(local.slice(11, 16))}`;
}

async function showLink({ email, link, link_expires_at }: Output<"InvitedUser">) {
  const ways = await openApi.get("/v1/session").catch(() => null);
  openDialog(
    <FormDialog title={`The link for ${email}`} dismiss="Done">
      <p>
        Give it to them, and to nobody else. They choose their password on it. It works once, until{" "}
        {moment(link_expires_at)}, and is not shown again.
      </p>
      <Copyable label="Link" text={link} />
      {ways?.has_provider && <p>To sign in with the agency's account, they need no link.</p>}
    </FormDialog>,
  );
}

export function AddUser({ onSaved }: Saving) {
  const draft = useDraft<Input<"NewUser">>({ email: "", role: "booker" });
  const act = () => api.post("/v1/users", { body: draft.value }).then(showLink).then(onSaved);
  return (
    <FormDialog title="Add a user" action="Add" act={act}>
      <TextField label="Email" cell={draft.at("email")} required />
      <TextField label="Name" cell={draft.at("name")} hint="The history shows it beside what they do" />
      <Choice label="Role" cell={draft.at("role")} options={optionsOf(ROLES)} />
    </FormDialog>
  );
}

export function EditUser({ user, onSaved }: Saving & { user: User }) {
  const before = { name: user.name as Maybe<string>, role: user.role as StaffRole };
  const draft = useDraft(before);
  const act = () =>
    api
      .patch("/v1/users/{user_id}", { path: { user_id: user.id }, body: changed(before, draft.value) })
      .then(onSaved);
  return (
    <FormDialog title={`Edit ${user.email}`} action="Save" act={act}>
      <TextField label="Name" cell={draft.at("name")} required />
      <Choice label="Role" cell={draft.at("role")} options={optionsOf(ROLES)} />
    </FormDialog>
  );
}

export function ResetUser({ user, onSaved }: Saving & { user: User }) {
  const act = () =>
    api
      .post("/v1/users/{user_id}/reset", { path: { user_id: user.id } })
      .then(showLink)
      .then(onSaved);
  return (
    <FormDialog title={`Make a new link for ${user.name}?`} action="Reset" danger act={act}>
      <p>They are signed out, and their password and any earlier link stop working.</p>
    </FormDialog>
  );
}

export function RemoveUser({ user, onSaved }: Saving & { user: User }) {
  const draft = useDraft({ end_driver_links: false });

  async function act() {
    await api.delete("/v1/users/{user_id}", { path: { user_id: user.id }, query: draft.value });
    toast(`Removed ${user.name}.`);
    onSaved();
  }

  return (
    <FormDialog title={`Remove ${user.name}?`} action="Remove" dismiss="Keep them" danger act={act}>
      <p>They are signed out at once. The history keeps their name.</p>
      {user.role === "admin" && <p>Keys that they made go on working, so look through those too.</p>}
      {user.driver_links > 0 && (
        <Checkbox
          label={`Also end the ${counted(user.driver_links, "driver's link")} that they made. Drivers then need new ones.`}
          cell={draft.at("end_driver_links")}
        />
      )}
    </FormDialog>
  );
}

export function AddKey({ onSaved }: Saving) {
  const draft = useDraft<Input<"NewKey">>({ name: "", role: "viewer" });

  async function act() {
    const { name, key } = await api.post("/v1/keys", { body: draft.value });
    openDialog(
      <FormDialog title={`The key for ${name}`} dismiss="Done">
        <p>Keep it as you would a password. It is not shown again.</p>
        <Copyable label="Key" text={key} />
      </FormDialog>,
    );
    onSaved();
  }

  return (
    <FormDialog title="Add a key" action="Add" act={act}>
      <TextField
        label="Name"
        cell={draft.at("name")}
        required
        hint="The program or screen that will use it"
      />
      <Choice label="Role" cell={draft.at("role")} options={optionsOf(KEY_ROLES)} />
    </FormDialog>
  );
}

export function RevokeKey({ of, onSaved }: Saving & { of: Key }) {
  const act = () => api.delete("/v1/keys/{key_id}", { path: { key_id: of.id } }).then(onSaved);
  return (
    <FormDialog title={`Revoke ${of.name || of.id}?`} action="Revoke" dismiss="Keep it" danger act={act}>
      <p>It stops working at once, and so do the drivers' links and riders' tokens that were made with it.</p>
    </FormDialog>
  );
}

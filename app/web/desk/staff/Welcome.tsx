// Where a one-time link leads: a user chooses their password, or the first admin makes their account.

import { ApiError } from "../../shared/api";
import { go, links } from "../core/address";
import { useLive } from "../core/live";
import { openApi, signIn } from "../core/session";
import { useDraft } from "../forms/draft";
import { type Maybe, TextField } from "../forms/fields";
import { refusal } from "../forms/problems";
import { Empty, Loading } from "../ui/parts";
import { Credential, EntryForm } from "./EntryForm";

export function Welcome({ token }: { token: string }) {
  const [invitee] = useLive((signal) => findInvitee(token, signal), [token]);
  const draft = useDraft({ name: null as Maybe<string>, email: "", password: "", again: "" });
  if (invitee === undefined) return <Loading />;
  if (invitee === null)
    return (
      <Empty
        title="This link has been used or has expired"
        advice="Sign in, or ask an admin for another link."
      >
        <a class="button primary" href={links.today}>
          Sign in
        </a>
      </Empty>
    );
  const isFirst = !invitee.email;

  async function act() {
    const { name, email, password, again } = draft.value;
    if (again !== password) throw refusal("again", "is not the same");
    const body = { token, password, ...(isFirst && { name, email }) };
    signIn(await openApi.post("/v1/password", { body }));
    go(isFirst ? links.agency("start") : links.today, { replace: true });
  }

  return (
    <EntryForm title={isFirst ? "Welcome to microtransit" : "Choose your password"} action="Start" act={act}>
      {isFirst ? (
        <>
          <p>Make your account. You will be the admin, who adds the rest of the staff.</p>
          <TextField label="Name" cell={draft.at("name")} hint="The history shows it beside what you do" />
          <Credential label="Email" kind="email" cell={draft.at("email")} />
        </>
      ) : (
        <p>
          You will sign in as <b>{invitee.email}</b>.
        </p>
      )}
      <Credential label="Password" kind="newPassword" cell={draft.at("password")} />
      <Credential label="Password again" kind="again" cell={draft.at("again")} />
    </EntryForm>
  );
}

const findInvitee = (token: string, signal: AbortSignal) =>
  openApi.post("/v1/invitee", { body: { token }, signal }).catch((error) => {
    if (error instanceof ApiError && !error.mayPass) return null;
    throw error;
  });

// Signing in: with a password, with the agency's provider, or with a key.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError, createClient, type Output } from "../../shared/api";
import { useLive } from "../core/live";
import { forget, openApi, ROLES, session, signIn } from "../core/session";
import { useDraft } from "../forms/draft";
import { Checkbox } from "../forms/fields";
import { errorText } from "../messages/faults";
import { Button, Loading } from "../ui/parts";
import { Credential, EntryForm } from "./EntryForm";
import { finishWithProvider, isBackFromProvider, startWithProvider } from "./provider";

const UNKNOWN = new ApiError(401, {
  detail: "That key is unknown or revoked. Check that you copied all of it.",
});

interface Way {
  ways: Output<"WaysIn">;
  notice?: string;
  /** The buttons that lead to the other ways. */
  others: ComponentChildren;
}

export function SignIn() {
  const [ways] = useLive((signal) => openApi.get("/v1/session", { signal }), []);
  const [notice, setNotice] = useState(session.value.farewell);
  const [chosen, setChosen] = useState<"key" | "password">();
  const [isFinishing, setFinishing] = useState(isBackFromProvider);
  const fail = (error: unknown) => {
    setNotice(errorText(error));
    setFinishing(false);
  };
  useLayoutEffect(() => {
    if (isFinishing) finishWithProvider().catch(fail);
  }, []);
  if (!ways || isFinishing) return <Loading />;

  const byKey = chosen ? chosen === "key" : !ways.has_users;
  const others = (
    <>
      {ways.has_provider && (
        <Button onClick={() => goToProvider().catch(fail)}>Sign in with your agency's account</Button>
      )}
      <Button
        class="link"
        onClick={() => {
          setNotice(undefined);
          setChosen(byKey ? "password" : "key");
        }}
      >
        {byKey ? "Use a password" : "Use a key"}
      </Button>
    </>
  );
  const Form = byKey ? WithKey : WithPassword;
  return <Form {...{ ways, notice, others }} />;
}

/** Covers a page whose session has lapsed. Closing it gives up what was typed there. */
export function SignInAgain() {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="cover" aria-label="Sign in again" onClose={() => forget()}>
      <SignIn />
    </dialog>
  );
}

/** Leaving a lapsed page would lose its form. It notices a sign-in in another tab by the cookie. */
const goToProvider = async () => (session.peek().lapsed ? open(location.pathname) : startWithProvider());

function WithPassword({ notice, others }: Way) {
  const draft = useDraft({ email: "", password: "" });
  return (
    <EntryForm
      title="Sign in"
      action="Sign in"
      act={async () => signIn(await openApi.post("/v1/session", { body: draft.value }))}
      notice={notice}
      footer={
        <>
          {others}
          <p class="muted">If you have forgotten your password, an admin can reset it.</p>
        </>
      }
    >
      <Credential label="Email" kind="email" cell={draft.at("email")} />
      <Credential label="Password" kind="password" cell={draft.at("password")} />
    </EntryForm>
  );
}

function WithKey({ ways, notice, others }: Way) {
  const draft = useDraft({ key: "", remember: false });

  async function act() {
    const key = draft.value.key.trim();
    // A header can hold nothing else.
    if (!/^[!-~]+$/.test(key)) throw UNKNOWN;
    const caller = await createClient(() => key)
      .get("/v1/me")
      .catch((error) => {
        throw error.status === 401 ? UNKNOWN : error;
      });
    if (!(caller.role in ROLES))
      throw new ApiError(403, { detail: "That key is for a rider app. Use one for the staff." });
    signIn(caller, { key, remember: draft.value.remember });
  }

  const firstAdmin = !ways.has_users && (
    <>
      <p class="muted">
        This service has no users yet. To make the admin, open the link that it printed when it started, or
        run:
      </p>
      <code>microtransit users add EMAIL --role admin</code>
    </>
  );
  return (
    <EntryForm
      title="Sign in"
      action="Sign in"
      act={act}
      notice={notice}
      footer={
        <>
          {others}
          {firstAdmin}
        </>
      }
    >
      <Credential label="Key" kind="password" cell={draft.at("key")} />
      <Checkbox label="Remember it on this device" cell={draft.at("remember")} />
    </EntryForm>
  );
}

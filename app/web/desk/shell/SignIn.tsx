import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError, createClient } from "../../shared/api";
import { useTitle } from "../core/address";
import { ROLES, session, signIn } from "../core/session";
import { Check, Labelled } from "../forms/fields";
import { errorText } from "../messages/faults";

const UNKNOWN = "That key is unknown or revoked. Check that you copied all of it.";

export function SignIn() {
  const [problem, setProblem] = useState(session.value.farewell);
  const [remember, setRemember] = useState(false);
  const input = useRef<HTMLInputElement>(null);
  useTitle("Sign in");
  useLayoutEffect(() => input.current?.focus(), []);

  async function onSubmit(event: Event) {
    event.preventDefault();
    const key = input.current?.value.trim() ?? "";
    // A header can hold nothing else.
    if (!/^[!-~]+$/.test(key)) return setProblem(UNKNOWN);
    try {
      const { role } = await createClient(() => key).get("/v1/me");
      if (role in ROLES) signIn(key, role, { remember });
      else setProblem("That key is for a rider app. Use a dispatcher's or a viewer's.");
    } catch (error) {
      setProblem(error instanceof ApiError && error.status === 401 ? UNKNOWN : errorText(error));
    }
  }

  return (
    <form class="sign-in card" onSubmit={onSubmit}>
      <h1>Sign in</h1>
      <Labelled label="Key">
        <input ref={input} name="key" type="password" required autocomplete="current-password" />
      </Labelled>
      <Check label="Remember it on this device" checked={remember} onCheck={setRemember} />
      <div class="problem" role="alert">
        {problem}
      </div>
      <button type="submit" class="primary">
        Sign in
      </button>
      <p class="muted">The service prints a key when it first starts. To make another, run:</p>
      <code>microtransit keys create --role dispatcher</code>
    </form>
  );
}

// What the forms that let somebody in have in common.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useTitle } from "../core/address";
import type { Bound } from "../forms/draft";
import { Labelled } from "../forms/fields";
import { explain, markFaults, ownRefusal } from "../forms/problems";
import type { Parent } from "../ui/parts";

interface Props extends Parent {
  title: string;
  action: string;
  act: () => Promise<unknown>;
  /** Shown until the form has a problem of its own. */
  notice?: string;
  footer?: ComponentChildren;
}

export function EntryForm({ title, action, act, notice, footer, children }: Props) {
  const form = useRef<HTMLFormElement>(null);
  const [busy, setBusy] = useState(false);
  const [problem, setProblem] = useState<ComponentChildren>(null);
  useTitle(title);
  useLayoutEffect(() => form.current?.querySelector("input")?.focus(), []);
  useLayoutEffect(() => setProblem(notice), [notice]);

  async function send(element: HTMLFormElement) {
    setBusy(true);
    setProblem(null);
    try {
      const refused = ownRefusal(element);
      if (refused) throw refused;
      await act();
    } catch (error) {
      setProblem(explain(error, element));
      markFaults(element, error)?.focus();
    }
    setBusy(false);
  }

  return (
    <form
      ref={form}
      class="sign-in card"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) send(event.currentTarget);
      }}
    >
      <h1>{title}</h1>
      {children}
      <div class="problem" role="alert">
        {problem}
      </div>
      <button type="submit" class="primary">
        {busy ? "Working…" : action}
      </button>
      {footer}
    </form>
  );
}

const KINDS = {
  email: { type: "text", inputMode: "email", autocomplete: "username", autocapitalize: "none" },
  password: { type: "password", autocomplete: "current-password" },
  newPassword: { type: "password", autocomplete: "new-password" },
  again: { type: "password", autocomplete: "new-password" },
} as const;

/** Unlike other fields, it keeps its spaces, and a password manager may fill it in. */
export const Credential = (props: { label: string; kind: keyof typeof KINDS; cell: Bound<string> }) => (
  <Labelled label={props.label} hint={props.kind === "newPassword" && "At least 12 characters"}>
    <input
      {...(KINDS[props.kind] as object)}
      required
      name={props.cell.name}
      value={props.cell.value}
      onInput={(event) => {
        props.cell.value = event.currentTarget.value;
      }}
    />
  </Labelled>
);

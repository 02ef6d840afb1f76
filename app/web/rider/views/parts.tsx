// What the screens are made of. All are plain HTML controls, which every screen reader knows.

import { useSignal } from "@preact/signals";
import type { ComponentChildren, InputHTMLAttributes } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { news } from "../address";
import { words } from "../words";
import { whatFailed } from "../words/refusals";

type Children = { children?: ComponentChildren };

/** Its heading takes the focus, so a screen reader says where the rider now is, and what has happened. */
export function Screen({ title, isFirst, children }: { title: string; isFirst?: boolean } & Children) {
  const heading = useRef<HTMLHeadingElement>(null);
  const outcome = useRef<HTMLParagraphElement>(null);
  useEffect(() => {
    document.title = title;
    (outcome.current ?? heading.current)?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [title, news.value]);
  return (
    <main>
      {news.value && (
        <p class="good" tabIndex={-1} ref={outcome}>
          {news}
        </p>
      )}
      <h1 tabIndex={-1} ref={heading}>
        {title}
      </h1>
      {children}
      {!isFirst && (
        <a class="button quiet" href="#/">
          {words().allRides}
        </a>
      )}
    </main>
  );
}

/** Runs one piece of work at a time, and keeps what went wrong with the last. */
export function useWork(acts = false) {
  const [busy, trouble] = [useSignal(false), useSignal("")];
  async function run(work: () => Promise<unknown>) {
    if (busy.value) return;
    [busy.value, trouble.value] = [true, ""];
    try {
      await work();
    } catch (error) {
      trouble.value = whatFailed(error, acts);
    } finally {
      busy.value = false;
    }
  }
  return { busy, trouble, run };
}

export type Work = ReturnType<typeof useWork>;

/** The two regions are always there, since a screen reader tells only of changes to one that it knows. */
export const Progress = ({ work }: { work: Work }) => (
  <>
    <p role="status">{work.busy.value && words().wait}</p>
    <p role="alert" class="bad">
      {work.trouble}
    </p>
  </>
);

export const Button = ({
  kind = "",
  onClick,
  children,
}: { kind?: string; onClick?: () => void } & Children) => (
  <button type={onClick ? "button" : "submit"} class={`button ${kind}`} onClick={onClick}>
    {children}
  </button>
);

export const CallLink = ({ phone, children }: { phone: string } & Children) => (
  <a class="button" href={`tel:${phone.replace(/[^\d+]/g, "")}`}>
    {children}
  </a>
);

export const Form = ({ onSubmit, children }: { onSubmit: () => void } & Children) => (
  <form
    noValidate
    onSubmit={(event) => {
      event.preventDefault();
      onSubmit();
    }}
  >
    {children}
  </form>
);

type FieldProps = { label: string; value: string; set: (value: string) => void };

export const Field = ({ label, set, ...input }: FieldProps & InputHTMLAttributes) => (
  <label class="field">
    {label}
    <input {...input} onInput={(event) => set(event.currentTarget.value)} />
  </label>
);

export function Select({ label, value, set, options }: FieldProps & { options: [string, string][] }) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => set(event.currentTarget.value)}>
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export const Group = ({ legend, children }: { legend: string } & Children) => (
  <fieldset>
    <legend>{legend}</legend>
    {children}
  </fieldset>
);

/** A radio button of the group `name`, or without one a checkbox. */
export const Tick = (tick: { name?: string; checked: boolean; onChange: () => void } & Children) => (
  <label class="tick">
    <input
      type={tick.name ? "radio" : "checkbox"}
      name={tick.name}
      checked={tick.checked}
      onChange={tick.onChange}
    />
    <span>{tick.children}</span>
  </label>
);

interface ChoiceProps<Key extends string> extends Children {
  legend: string;
  keys: readonly Key[];
  texts: Record<Key, string>;
  value: string;
  set: (key: Key) => void;
}

export function Choice<Key extends string>({ legend, keys, texts, value, set, children }: ChoiceProps<Key>) {
  const name = useId();
  return (
    <Group legend={legend}>
      {keys.map((key) => (
        <Tick key={key} name={name} checked={key === value} onChange={() => set(key)}>
          {texts[key]}
        </Tick>
      ))}
      {children}
    </Group>
  );
}

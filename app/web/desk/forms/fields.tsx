// Labelled inputs, each bound to a part of a draft. A part that is not touched keeps its value exactly.

import type { ComponentChildren } from "preact";
import { Fragment } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button, type Parent } from "../ui/parts";
import { type Bound, type Cell, itemsOf } from "./draft";

export type Maybe<T> = T | null | undefined;

export interface FieldProps<T> {
  required?: boolean;
  disabled?: boolean;
  readOnly?: boolean;
  placeholder?: string;
  min?: number | string;
  max?: number | string;
  step?: number | "any";
  list?: string;
  maxLength?: number;
  label: string;
  cell: Bound<Maybe<T>>;
  hint?: string | false;
  /** What is wrong with it, beside the other fields. */
  fault?: string | false;
  onValue?: (value: T | null) => void;
}

/** Thrown by a parser. Its message follows the field's label. */
export class Unreadable extends Error {}

export const Labelled = ({ label, hint, children }: Parent & { label: string; hint?: string | false }) => (
  <div class="field">
    <label>
      <span>{label}</span>
      {children}
    </label>
    {hint && <small>{hint}</small>}
  </div>
);

export const FieldRow = ({ children }: Parent) => <div class="field-row">{children}</div>;

/** The input keeps its form from being sent while there is a fault. */
export function useFault(fault: Maybe<string | false>) {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => input.current?.setCustomValidity(fault || ""), [fault]);
  return input;
}

interface Parsed<T> extends FieldProps<T> {
  type?: "text" | "tel" | "password" | "number" | "date" | "datetime-local";
  show: (value: T) => string;
  parse: (text: string) => T;
}

/** It shows the text as typed until something else changes its value. Left empty, it is null. */
export function ParsedField<T>({ label, cell, hint, fault, onValue, show, parse, ...attributes }: Parsed<T>) {
  const [typed, setTyped] = useState<{ text: string; value: Maybe<T>; fault?: string }>();
  const own = typed?.value === cell.value ? typed : undefined;
  const input = useFault(own?.fault ?? fault);

  function onInput(text: string) {
    try {
      const value = text.trim() ? parse(text.trim()) : null;
      cell.value = value;
      setTyped({ text, value });
      onValue?.(value);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      cell.value = null;
      setTyped({ text, value: null, fault: error.message });
    }
  }

  const text = own?.text ?? (cell.value === null || cell.value === undefined ? "" : show(cell.value));
  return (
    <Labelled label={label} hint={hint}>
      <input
        ref={input}
        name={cell.name}
        autocomplete="off"
        value={text}
        onInput={(event) => onInput(event.currentTarget.value)}
        {...(attributes as object)}
      />
    </Labelled>
  );
}

export const TextField = (props: FieldProps<string> & Pick<Parsed<string>, "type">) => (
  <ParsedField maxLength={200} show={String} parse={String} {...props} />
);

export const DateField = (props: FieldProps<string>) => (
  <TextField type="date" min="2000-01-01" max="2999-12-31" {...props} />
);

/** It shows the value multiplied by `scale`, such as 60 for pay by the hour. */
export const NumberField = ({ scale = 1, ...props }: FieldProps<number> & { scale?: number }) => (
  <ParsedField
    type="number"
    min={0}
    step="any"
    show={(value) => String(Number((value * scale).toFixed(2)))}
    parse={(text) => Number(text) / scale}
    {...props}
  />
);

export const CountField = (props: FieldProps<number>) => (
  <NumberField step={1} max={100} required {...props} />
);

/** Names with commas between them. */
export function NamesField({ cell, ...props }: FieldProps<string[]>) {
  const parse = (text: string) => text.split(",").flatMap((name) => name.trim() || []);
  return <ParsedField cell={cell} show={(names) => names.join(", ")} parse={parse} {...props} />;
}

export const Check = (props: {
  label: string;
  checked: Maybe<boolean>;
  onCheck: (checked: boolean) => void;
}) => (
  <label class="check">
    <input
      type="checkbox"
      checked={Boolean(props.checked)}
      onChange={(event) => props.onCheck(event.currentTarget.checked)}
    />
    {props.label}
  </label>
);

export const Checkbox = ({ label, cell }: { label: string; cell: Bound<Maybe<boolean>> }) => (
  <Check
    label={label}
    checked={cell.value}
    onCheck={(checked) => {
      cell.value = checked;
    }}
  />
);

/** Any of several. Each option is a value and its text, and those that are ticked keep that order. */
export function Checks<T extends string>(props: {
  legend: string;
  cell: Bound<T[]>;
  options: (readonly [T, string])[];
}) {
  const { legend, cell, options } = props;
  const tick = (value: T, ticked: boolean) => {
    cell.value = options.flatMap(([each]) =>
      (each === value ? ticked : cell.value.includes(each)) ? each : [],
    );
  };
  return (
    <fieldset>
      <legend>{legend}</legend>
      <div class="actions">
        {options.map(([value, label]) => (
          <Check
            key={value}
            label={label}
            checked={cell.value.includes(value)}
            onCheck={(ticked) => tick(value, ticked)}
          />
        ))}
      </div>
    </fieldset>
  );
}

interface Selecting<T extends string> {
  /** Each is a value and its text. */
  options: (readonly [T, string])[];
  value: Maybe<T>;
  onSelect: (value: T) => void;
  name?: string;
  "aria-label"?: string;
  title?: string;
  disabled?: boolean;
  required?: boolean;
}

export const Select = <T extends string>({ options, value, onSelect, ...attributes }: Selecting<T>) => (
  <select value={value ?? ""} onChange={(event) => onSelect(event.currentTarget.value as T)} {...attributes}>
    {options.map(([own, text]) => (
      <option key={own} value={own}>
        {text}
      </option>
    ))}
  </select>
);

export function Choice(props: {
  label: string;
  cell: Bound<Maybe<string>>;
  options: (readonly [string, string])[];
}) {
  const { label, cell, options } = props;
  const onSelect = (value: string) => {
    cell.value = value;
  };
  return (
    <Labelled label={label}>
      <Select name={cell.name} options={options} value={cell.value} onSelect={onSelect} />
    </Labelled>
  );
}

export function FileField({
  label,
  cell,
  ...attributes
}: {
  label: string;
  cell: Bound<File | null>;
  accept: string;
  required?: boolean;
}) {
  return (
    <Labelled label={label}>
      <input
        type="file"
        name={cell.name}
        // Otherwise a file that was corrected and chosen again would count as no change.
        onClick={(event) => {
          event.currentTarget.value = "";
        }}
        onChange={(event) => {
          cell.value = event.currentTarget.files?.[0] ?? null;
        }}
        {...attributes}
      />
    </Labelled>
  );
}

interface Listing<T> {
  cell: Bound<T[]>;
  noun: string;
  blank: T;
  least?: number;
  most?: number;
  /** Draws one item, with its button to remove it. */
  children: (item: Cell<T>, remove: ComponentChildren, index: number) => ComponentChildren;
}

export function ListField<T>({ cell, noun, blank, least = 0, most = 1000, children }: Listing<T>) {
  const list = useRef<HTMLDivElement>(null);
  const count = cell.value.length;

  function add() {
    const before = new Set(list.current?.querySelectorAll("input"));
    cell.value = [...cell.value, blank];
    const added = () =>
      [...(list.current?.querySelectorAll("input") ?? [])].find((input) => !before.has(input));
    queueMicrotask(() => added()?.focus());
  }

  function remove(index: number) {
    cell.value = cell.value.toSpliced(index, 1);
    queueMicrotask(() => list.current?.querySelector<HTMLElement>(":scope > button")?.focus());
  }

  const remover = (index: number) =>
    count > least && (
      <Button aria-label={`Remove this ${noun}`} onClick={() => remove(index)}>
        Remove
      </Button>
    );
  return (
    <div class="stack" ref={list}>
      {itemsOf(cell).map((item, i) => (
        <Fragment key={item.name}>{children(item, remover(i), i)}</Fragment>
      ))}
      {count < most && <Button onClick={add}>Add a {noun}</Button>}
    </div>
  );
}

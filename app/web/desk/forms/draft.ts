// What a form holds while it is filled in. It has the shape of the API's document.

import { signal } from "@preact/signals";
import { useMemo } from "preact/hooks";

/** What an input reads and writes. Its name is its path in the document, by which a refusal finds it. */
export interface Bound<T> {
  value: T;
  readonly name: string;
}

interface Access<T> {
  read(): T;
  write(value: T): void;
}

/** A part of a draft. Writing to it makes a new draft, in which all else keeps its identity. */
export class Cell<T> implements Bound<T> {
  constructor(
    private readonly access: Access<T>,
    readonly name = "",
  ) {}

  get value() {
    return this.access.read();
  }

  set value(value: T) {
    this.access.write(value);
  }

  at<K extends keyof T & string>(key: K): Cell<T[K]> {
    const write = (value: T[K]) => this.access.write({ ...this.value, [key]: value });
    return new Cell({ read: () => this.value[key], write }, this.name ? `${this.name}.${key}` : key);
  }

  /** It reads as `fallback` until something is written to it. */
  or(fallback: NonNullable<T>): Cell<NonNullable<T>> {
    return new Cell<NonNullable<T>>(
      { read: () => this.value ?? fallback, write: this.access.write },
      this.name,
    );
  }

  patch(fields: Partial<T>) {
    this.access.write({ ...this.value, ...fields });
  }
}

export const itemsOf = <T>(list: Bound<T[]>) =>
  list.value.map((item, i) => {
    const write = (value: T) => {
      list.value = list.value.with(i, value);
    };
    return new Cell(
      { read: () => (i in list.value ? (list.value[i] as T) : item), write },
      `${list.name}[${i}]`,
    );
  });

export function useDraft<T extends object>(initial: T) {
  return useMemo(() => {
    const state = signal(initial);
    const write = (value: T) => {
      state.value = value;
    };
    return new Cell({ read: () => state.value, write });
  }, []);
}

/** For comparing. A null is as good as a field left out. */
export const written = (value: unknown) => JSON.stringify(value, (_, part) => part ?? undefined);

/** The fields that differ. Sent alone, they let another dispatcher's edit of the rest stand. */
export function changed<T extends object>(before: T, after: T) {
  const differs = ([name, value]: [string, unknown]) => written(value) !== written(before[name as keyof T]);
  // Only a null takes a value away.
  const entries = Object.entries(after).filter(differs);
  return Object.fromEntries(entries.map(([name, value]) => [name, value ?? null])) as Partial<T>;
}

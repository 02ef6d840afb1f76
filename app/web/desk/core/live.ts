// Keeps a page up to date through outages, and says so while it is not.

import { signal } from "@preact/signals";
import { useLayoutEffect, useState } from "preact/hooks";
import { ApiError, isAbort } from "../../shared/api";
import { session } from "./session";

const RETRY_MS = 2000;

export const connected = signal(true);

/** It ends early when `signal` aborts. */
export const sleep = (ms: number, signal: AbortSignal) =>
  Promise.race([aborted(signal), new Promise((resolve) => setTimeout(resolve, ms))]);

const aborted = (signal: AbortSignal) =>
  new Promise((resolve) => (signal.aborted ? resolve(null) : signal.addEventListener("abort", resolve)));

type Step = (signal: AbortSignal) => Promise<unknown>;

/** A hidden tab rests, since a browser has only six connections to share among its tabs. */
async function keepUp(step: Step, leaving: AbortSignal) {
  while (!leaving.aborted) {
    const visit = new AbortController();
    const signal = AbortSignal.any([leaving, visit.signal]);
    document.addEventListener("visibilitychange", () => visit.abort(), { signal });
    try {
      await (document.hidden ? aborted(signal) : step(signal));
    } catch (error) {
      if (isAbort(error)) continue;
      if (!(error instanceof ApiError)) throw error;
      if (error.mayPass) connected.value = false;
      else if (!session.peek().lapsed) throw error;
      await sleep(RETRY_MS, signal);
    } finally {
      visit.abort();
    }
  }
}

/** Repeats `step` while the component is shown. What a retry cannot mend fails the page. */
export function useRepeated(step: Step, dependencies: unknown[]) {
  const [failure, setFailure] = useState<unknown>(null);
  useLayoutEffect(() => {
    const leaving = new AbortController();
    keepUp(step, leaving.signal).catch((error) => leaving.signal.aborted || setFailure(error));
    return () => leaving.abort();
  }, dependencies);
  if (failure) throw failure;
}

/**
 * What `load` gives, read again after each pause, on return to the tab, and by the function beside it.
 * The last value stays until the next has come.
 */
export function useLive<T>(
  load: (signal: AbortSignal) => Promise<T>,
  dependencies: unknown[],
  pauseMs: (value: T) => number = () => 30_000,
) {
  const [value, setValue] = useState<T>();
  const [reloads, setReloads] = useState(0);
  useRepeated(
    async (signal) => {
      const loaded = await load(signal);
      signal.throwIfAborted();
      setValue(loaded);
      connected.value = true;
      await sleep(pauseMs(loaded), signal);
    },
    [...dependencies, reloads],
  );
  return [value, () => setReloads((count) => count + 1)] as const;
}

/** Listens on the window while the component is shown. */
export function useWindowEvent<Name extends keyof WindowEventMap>(
  name: Name,
  listener: (event: WindowEventMap[Name]) => void,
) {
  useLayoutEffect(() => {
    addEventListener(name, listener);
    return () => removeEventListener(name, listener);
  });
}

/** The first `count` pages of a list, and whether there are more. */
export async function readPages<T>(
  read: (cursor?: string) => Promise<{ items: T[]; next: string | null }>,
  count = Number.POSITIVE_INFINITY,
) {
  const items: T[] = [];
  let cursor: string | undefined;
  for (let page = 0; page < count && (cursor || !page); page += 1) {
    const found = await read(cursor);
    items.push(...found.items);
    cursor = found.next ?? undefined;
  }
  return { items, more: cursor !== undefined };
}

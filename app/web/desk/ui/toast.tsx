// Short messages about what an action did.

import { signal } from "@preact/signals";
import { ApiError } from "../../shared/api";
import type { Clock } from "../../shared/clock";
import { clashLines, clashOf } from "../forms/clash";
import { errorText } from "../messages/faults";
import { Button } from "./parts";

const SHOWN_MS = 6000;

interface Extras {
  notes?: string[];
  failed?: boolean;
  undo?: () => Promise<unknown>;
}

const current = signal<(Extras & { message: string }) | null>(null);

export function clearToast() {
  current.value = null;
}

/** One with notes, an undo or a failure stays until it is dismissed or the next takes its place. */
export function toast(message: string, extras: Extras = {}) {
  const shown = { message, ...extras };
  current.value = shown;
  if (!extras.failed && !extras.notes?.length && !extras.undo)
    setTimeout(() => current.value === shown && clearToast(), SHOWN_MS);
}

/** For a rider or an order that was stored, though something in it looks wrong. */
export function toastSaved({ notices }: { notices?: string[] }) {
  if (notices?.length) toast("Saved, but check it.", { notes: notices });
}

export function toastError(error: unknown, clock?: Clock) {
  if (!(error instanceof ApiError)) reportError(error);
  toast(errorText(error), { failed: true, notes: clashLines(clashOf(error) ?? [], clock) });
}

/** Makes a click's handler of an action that has no form to show its error in. */
export const reporting = (action: () => Promise<unknown>) => () => action().catch(toastError);

export function Toasts() {
  const { message, notes, failed, undo } = current.value ?? {};
  const takeBack = async () => {
    clearToast();
    await undo?.();
  };
  return (
    <aside id="toasts" aria-label="Messages" aria-live="polite">
      {message && (
        <div class={failed ? "toast failed" : "toast"}>
          <div>
            <strong>{message}</strong>
            {notes?.map((note) => (
              <p>{note}</p>
            ))}
          </div>
          {undo && (
            <Button class="action" onClick={reporting(takeBack)}>
              Undo
            </Button>
          )}
          <Button aria-label="Dismiss" onClick={clearToast}>
            ×
          </Button>
        </div>
      )}
    </aside>
  );
}

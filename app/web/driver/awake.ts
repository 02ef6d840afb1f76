// Keeps the screen on while it shows a run. A sleeping page neither sends taps nor hears of changes.

import { computed, signal } from "@preact/signals";
import { stored } from "./stored";

/** The browser is too old, the address is not https://, or the phone is saving its battery. */
export const maySleep = signal(false);

const hasRun = computed(() => stored.value.run !== null);
let lock: Promise<WakeLockSentinel | null> = Promise.resolve(null);

async function renewed(held: WakeLockSentinel | null) {
  if (!hasRun.peek() || document.hidden) {
    await held?.release();
    return null;
  }
  if (held && !held.released) return held;
  const granted = (await navigator.wakeLock?.request("screen").catch(() => null)) ?? null;
  maySleep.value = !granted;
  return granted;
}

function renew() {
  lock = lock.then(renewed);
}

/** A browser lets go whenever the page is hidden, and Safari may grant it only after a tap. */
export function keepAwake() {
  hasRun.subscribe(renew);
  for (const name of ["visibilitychange", "click"]) document.addEventListener(name, renew);
}

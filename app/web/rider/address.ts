// Which screen is shown. Each has an address, so the phone's Back works.

import { signal } from "@preact/signals";

export const address = signal(location.hash.slice(1));

/** What the last action achieved. It stays until the rider moves on. */
export const news = signal("");

addEventListener("hashchange", () => {
  address.value = location.hash.slice(1);
  news.value = "";
});

/** Back then skips the screen that is left, whose job is done. */
export function finishAt(path: string, outcome = "") {
  history.replaceState(null, "", `#${path}`);
  address.value = path;
  news.value = outcome;
}

export function goTo(path: string) {
  location.hash = path;
}

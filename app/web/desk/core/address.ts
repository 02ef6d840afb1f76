// Which page is shown. It lies after the #, so the service has only one page to serve.

import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";

export const address = signal(location.hash);

addEventListener("hashchange", () => {
  address.value = location.hash;
});

const at = (...parts: string[]) => `#/${parts.map(encodeURIComponent).join("/")}`;

export const links = {
  today: at(),
  day: (date: string) => at("days", date),
  calendar: at("calendar"),
  /** Such as 2027-03. */
  month: (month?: string) => at("calendar", ...(month ? [month] : [])),
  /** Without a date, the riders whom this tab's last change of the calendar concerns. */
  toTell: (date?: string) => at("calendar", "tell", ...(date ? [date] : [])),
  rounds: at("rounds"),
  /** With a request, that one is selected. */
  round: (id: string, request?: string) => at("rounds", id, ...(request ? ["requests", request] : [])),
  /** Without vehicles, all of them. */
  manifests: (id: string, vehicles: string[] = []) => at("rounds", id, "manifests", ...vehicles),
  roundReport: (id: string) => at("rounds", id, "report"),
  /** The first part is a page's `path` in agency/pages.ts, and the rest is that page's own. */
  agency: (...parts: string[]) => at("agency", ...parts),
  riders: at("riders"),
  noShows: at("no-shows"),
  rider: (id: string) => at("riders", id),
  report: (...dates: [from: string, until: string] | []) => at("report", ...dates),
};

/** The page changes at once, so a message that follows belongs to the new one. */
export function go(link: string, { replace = false } = {}) {
  if (replace) location.replace(link);
  else location.hash = link;
  address.value = location.hash;
}

export function useTitle(title: string) {
  useLayoutEffect(() => {
    document.title = `${title} · microtransit`;
  }, [title]);
}

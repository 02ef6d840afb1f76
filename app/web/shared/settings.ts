// How distances, times and money are shown: as the agency has set them, unless this device chooses otherwise.

import { computed, signal } from "@preact/signals";
import { ROOT } from "./api";

export interface Settings {
  distance_unit: "km" | "mi";
  clock: "24h" | "12h";
  currency: string;
  /** Whether the pages show the solver's own figures too. */
  detail: boolean;
  /** The service is `microtransit demo`. */
  demo?: boolean;
  tile_url?: string | null;
  tile_attribution?: string | null;
}

const ITEM = "microtransit.settings";
const agency = signal<Settings>({ distance_unit: "km", clock: "24h", currency: "USD", detail: false });
const own = signal<Partial<Settings>>(JSON.parse(localStorage.getItem(ITEM) ?? "{}"));

export const settings = computed<Settings>(() => ({ ...agency.value, ...own.value }));

/** Without an answer, the defaults stay. */
export async function loadSettings() {
  const reply = await fetch(`${ROOT}dashboard/settings.json`).catch(() => null);
  if (reply?.ok) agency.value = { ...agency.value, ...(await reply.json()) };
}

/** Only what differs is kept, so that the rest goes on following the agency. */
export function chooseSettings(chosen: Partial<Settings>) {
  const differs = ([name, value]: [string, unknown]) => value !== agency.value[name as keyof Settings];
  own.value = Object.fromEntries(Object.entries(chosen).filter(differs));
  localStorage.setItem(ITEM, JSON.stringify(own.value));
}

// Where driving times, addresses and streets come from.

import { signal } from "@preact/signals";
import type { Output } from "../../shared/api";
import { useLive } from "../core/live";
import { api } from "../core/session";

const WHILE_PREPARING_MS = 1000;
const OTHERWISE_MS = 60_000;

/** As it was last read. */
export const mapStatus = signal<Output<"MapStatus"> | null>(null);

/** Keeps it up to date. The function that it gives reads it again at once. */
export function useMapStatus() {
  const [, reload] = useLive(
    async (signal) => {
      mapStatus.value = await api.get("/v1/map", { signal });
      return mapStatus.value;
    },
    [],
    ({ adding }) => (adding?.state === "preparing" ? WHILE_PREPARING_MS : OTHERWISE_MS),
  );
  return reload;
}

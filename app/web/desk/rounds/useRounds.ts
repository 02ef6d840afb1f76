import { Clock } from "../../shared/clock";
import { useLive } from "../core/live";
import { api } from "../core/session";

/** The newest rounds, each with its clock. They stand in for the days where there is no calendar. */
export function useRounds() {
  const [found] = useLive((signal) => api.get("/v1/rounds", { query: { limit: 200 }, signal }), []);
  return found?.items.map((round) => ({ ...round, clock: new Clock(round) }));
}

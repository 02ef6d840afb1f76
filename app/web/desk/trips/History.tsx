import { useLive } from "../core/live";
import { api } from "../core/session";
import { spokenDate } from "../days/agency";
import { authorText, deedText } from "../messages/history";
import { localTime, tripChanges } from "./stored";

/** Who did what to a trip and when, the latest first. A new `version` reads it again. */
export function History({ id, version }: { id: string; version?: unknown }) {
  const [history] = useLive(
    (signal) => api.get("/v1/trips/{trip_id}/history", { path: { trip_id: id }, signal }),
    [id, version, tripChanges.value],
  );
  if (!history?.items.length) return null;
  return (
    <>
      <h3>History</h3>
      <ol class="history" aria-label="History">
        {history.items.toReversed().map((item) => (
          <li key={item.change}>
            {deedText(item)}
            <small>
              {spokenDate(item.at.slice(0, 10))} at {localTime(item.at)}, {authorText(item.by)}
            </small>
          </li>
        ))}
      </ol>
    </>
  );
}

// What shifts the agency needs: the latest study of its past trips.

import { counted } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { shortDate } from "../days/agency";
import { openDialog } from "../ui/dialogs";
import { Button, Loading } from "../ui/parts";
import { reporting } from "../ui/toast";
import { AskForShifts } from "./AskForShifts";
import { RosterFindings } from "./RosterFindings";
import { StudyProgress, studyPause } from "./StudyProgress";

export function ShiftsPage() {
  const [found, reload] = useLive((signal) => api.get("/v1/studies/rosters", { signal }), [], studyPause);
  if (!found) return <Loading />;
  const [latest] = found.items;
  const shown = found.items.find((study) => study.findings);

  async function ask() {
    const kinds = (await api.get("/v1/templates")).items.map((kind) => kind.name);
    openDialog(<AskForShifts kinds={kinds} last={latest?.question} onStarted={reload} />);
  }

  const cancel = (study_id: string) => () =>
    api.post("/v1/studies/rosters/{study_id}/cancel", { path: { study_id } }).then(reload);
  const dates = shown?.question.dates ?? [];
  return (
    <div class="stack">
      <p>
        The service plans your past days again with many rosters, and proposes the cheapest whose vans carry
        the share of trips that you ask for. It takes a few minutes, and changes no day.
      </p>
      {latest?.state !== "running" && (
        <div>
          <Button class="primary" onClick={reporting(ask)}>
            Propose shifts
          </Button>
        </div>
      )}
      {latest && <StudyProgress study={latest} cancel={cancel(latest.id)} />}
      {shown?.findings && (
        <>
          <h2>
            For “{shown.question.template}”, from {counted(dates.length, "day")}: {shortDate(dates[0] ?? "")}
            {dates.length > 1 && ` to ${shortDate(dates.at(-1) ?? "")}`}
          </h2>
          <RosterFindings key={shown.id} question={shown.question} findings={shown.findings} />
        </>
      )}
    </div>
  );
}

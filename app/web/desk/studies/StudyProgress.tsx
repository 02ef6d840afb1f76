// What every kind of study shows until it has findings.

import { percent } from "../../shared/format";
import { Button, Note } from "../ui/parts";
import { reporting } from "../ui/toast";

export interface Study {
  state: "running" | "done" | "failed" | "cancelled";
  progress: number;
  error?: string | null;
}

/** For `useLive`, of a list of studies with the latest first. */
export const studyPause = ({ items }: { items: Study[] }) => (items[0]?.state === "running" ? 1000 : 30_000);

export function StudyProgress({ study, cancel }: { study: Study; cancel: () => Promise<unknown> }) {
  if (study.state === "failed") return <Note tone="bad" title="It failed." lines={[study.error ?? ""]} />;
  if (study.state === "cancelled") return <p class="muted">It was cancelled.</p>;
  if (study.state === "done") return null;
  return (
    <div class="study-progress">
      <progress value={study.progress} aria-label="Progress" />
      <span>{percent(Math.floor(100 * study.progress) / 100)}</span>
      <Button onClick={reporting(cancel)}>Cancel</Button>
      <p class="muted">You may leave this page. The plans of real days always go first.</p>
    </div>
  );
}

import type { Input } from "../../shared/api";
import { api } from "../core/session";
import type { Day } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Checkbox } from "../forms/fields";
import { MomentField } from "../forms/times";
import { toast } from "../ui/toast";

interface Props {
  day: Day;
  /** What the booking form knows of it. */
  denial?: Input<"Denial">;
}

/** Counts a ride that was turned down. Looking for one is a dry run, which counts for nothing by itself. */
export function CountDenial({ day, denial }: Props) {
  const draft = useDraft(denial ?? ({} as Input<"Denial">));

  async function act(headers: Once) {
    await api.post("/v1/rounds/{round_id}/denials", { path: day.path, body: draft.value, headers });
    toast("Counted as a denial.");
  }

  return (
    <FormDialog title="Count a denial" action="Count it" act={act}>
      <p>For a caller who gets no ride. The report shows the hour, and nothing about the rider.</p>
      <MomentField label="Time asked for" cell={draft.at("time")} clock={day.clock} required />
      <Checkbox label="Another time was offered" cell={draft.at("offered")} />
    </FormDialog>
  );
}

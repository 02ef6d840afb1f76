import type { Input } from "../../shared/api";
import { api } from "../core/session";
import type { Day } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Checkbox } from "../forms/fields";
import { MomentField } from "../forms/times";
import { tripsChanged } from "../trips/stored";
import { toast } from "../ui/toast";

/** Counts a ride that was turned down without the booking form. */
export function CountDenial({ day }: { day: Day }) {
  const draft = useDraft({} as Input<"Denial">);

  async function act(headers: Once) {
    await api.post("/v1/rounds/{round_id}/denials", { path: day.path, body: draft.value, headers });
    tripsChanged();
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

import { chooseSettings, settings } from "../../shared/settings";
import { useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { Checkbox, Choice, FieldRow } from "../forms/fields";

/** Lets this device show distances, times and money in its own way. */
export function SettingsDialog() {
  const draft = useDraft(settings.value);
  const currencies = Intl.supportedValuesOf("currency").map((code) => [code, code] as const);
  return (
    <FormDialog title="Settings" action="Save" act={() => chooseSettings(draft.value)}>
      <FieldRow>
        <Choice
          label="Distances"
          cell={draft.at("distance_unit")}
          options={Object.entries({ km: "Kilometres", mi: "Miles" })}
        />
        <Choice
          label="Clock"
          cell={draft.at("clock")}
          options={Object.entries({ "24h": "24 hours (13:30)", "12h": "12 hours (1:30 pm)" })}
        />
        <Choice label="Currency" cell={draft.at("currency")} options={currencies} />
      </FieldRow>
      <Checkbox label="Show the solver's detail: its cost, bound and seat risk" cell={draft.at("detail")} />
      <p class="muted">
        These hold on this device. The currency only names the amounts, and converts nothing.
      </p>
    </FormDialog>
  );
}

// A kind of day: hours, fleet and rules under a name, for rounds that start with their date's standing orders.

import { useMemo } from "preact/hooks";
import { Clock } from "../../shared/clock";
import { api } from "../core/session";
import type { Round } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, warningOf } from "../forms/FormDialog";
import { FieldRow, TextField } from "../forms/fields";
import { placesOf } from "../places/places";
import { toast } from "../ui/toast";
import { FleetFields, SetupTime } from "./FleetFields";
import { RulesFields } from "./RulesFields";
import { doubtfulDepots, type Setup, settled, setupOf } from "./setup";

export const TEMPLATE = "/v1/templates/{name}";

export function SaveTemplate({ round }: { round: Round }) {
  const draft = useDraft({ kind: "Weekday" });
  const name = draft.value.kind;

  async function review() {
    const { items } = await api.get("/v1/templates");
    const replaces = items.some((template) => template.name === name);
    return warningOf(
      replaces ? [`It replaces “${name}”. Rounds made from that stay as they are.`] : [],
      "Replace",
    );
  }

  async function act() {
    await api.put(TEMPLATE, { path: { name }, body: { ...setupOf(round), name: undefined } });
    toast(`Saved “${name}”. Choose it under “New round”.`);
  }

  return (
    <FormDialog title="Save as a kind of day" action="Save" {...{ draft, review, act }}>
      <p>
        This keeps the round's hours, fleet and rules. A new round of this kind starts with its date's
        standing orders.
      </p>
      <TextField
        label="Name"
        cell={draft.at("kind")}
        required
        fault={name?.includes("/") && "cannot hold a slash"}
      />
    </FormDialog>
  );
}

export function EditTemplate({ name, template }: { name: string; template: Setup }) {
  const clock = useMemo(() => new Clock(template), []);
  const draft = useDraft(setupOf(template));

  async function act() {
    await api.put(TEMPLATE, { path: { name }, body: settled(draft.value, clock.dateOf(clock.start), clock) });
    toast(`Saved “${name}”.`);
  }

  const review = () => warningOf(doubtfulDepots(draft.value), "Save anyway");
  return (
    <FormDialog title={`Edit “${name}”`} action="Save" wide {...{ draft, review, act }}>
      <p class="muted">New rounds of this kind get these. Rounds that were made from it stay as they are.</p>
      <FieldRow>
        <SetupTime label="Start" cell={draft.at("start")} clock={clock} required />
        <SetupTime label="End" cell={draft.at("end")} clock={clock} required />
      </FieldRow>
      <FleetFields cell={draft.at("vehicles")} clock={clock} known={placesOf(template)} />
      <RulesFields setup={draft} speed />
    </FormDialog>
  );
}

export const ForgetTemplate = ({ name }: { name: string }) => (
  <FormDialog
    title={`Forget “${name}”?`}
    action="Forget it"
    danger
    dismiss="Keep it"
    act={() => api.delete(TEMPLATE, { path: { name } })}
  >
    <p>The rounds made from it stay, and so do the standing orders.</p>
  </FormDialog>
);

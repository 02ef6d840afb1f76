// A kind of day: hours, fleet and rules under a name, which the calendar gives to its dates.

import { useMemo } from "preact/hooks";
import { Clock, todayIn } from "../../shared/clock";
import { announceUpdate, namingDays, reviewOf } from "../calendar/update";
import { api } from "../core/session";
import { type Fleet, readFleet } from "../fleet/fleet";
import { Shifts, usualSetup } from "../fleet/Shifts";
import { type Bound, useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { FieldRow, type Maybe, TextField } from "../forms/fields";
import { placesOf } from "../places/places";
import { openDialog } from "../ui/dialogs";
import { SetupTime } from "./FleetFields";
import { NO_LIMIT, PunctualityField, withLimit } from "./punctuality";
import { RulesFields } from "./RulesFields";
import { doubtfulDepots, type Setup, settled, setupOf } from "./setup";
import { ZoneField } from "./ZoneField";

const TEMPLATE = "/v1/templates/{name}";

type OnSaved = (name: string) => void;

/** A form's review and its action. The review shows what the calendar's coming days will get. */
function saving(
  name: string,
  body: () => Setup,
  doubts: () => Promise<string[]> | string[],
  onSaved?: OnSaved,
) {
  const save = (headers: Guard, dry_run: boolean) =>
    api.put(TEMPLATE, { path: { name }, body: body(), headers, query: { dry_run } }).catch(namingDays);
  return {
    review: async (headers: Guard) => reviewOf(await save(headers, true), await doubts()),
    async act(headers: Guard) {
      announceUpdate(`Saved “${name}”.`, await save(headers, false));
      onSaved?.(name);
    },
  };
}

async function replacing(name: string) {
  const { items } = await api.get("/v1/templates");
  return items.some((template) => template.name === name) ? [`It replaces “${name}”.`] : [];
}

const KindName = ({ cell }: { cell: Bound<Maybe<string>> }) => (
  <TextField label="Name" cell={cell} required fault={cell.value?.includes("/") && "cannot hold a slash"} />
);

export function SaveTemplate({ round, name: usual = "Weekday" }: { round: Setup; name?: string }) {
  const draft = useDraft({ kind: usual });
  const name = draft.value.kind;
  const actions = saving(
    name,
    () => ({ ...setupOf(round), name: undefined }),
    () => replacing(name),
  );
  return (
    <FormDialog title="Save as a kind of day" action="Save" draft={draft} {...actions}>
      <p>This keeps the round's hours, fleet and rules, for the calendar or for a new round.</p>
      <KindName cell={draft.at("kind")} />
    </FormDialog>
  );
}

/** It starts as a copy of `model`, if there is one. */
function NewTemplate({ model, fleet, onSaved }: { model?: Setup; fleet: Fleet; onSaved: OnSaved }) {
  const clock = useMemo(() => model && new Clock(model), []);
  const draft = useDraft<Setup & { kind: string }>(
    model
      ? { ...setupOf(model), runs: model.runs, name: "", kind: "" }
      : { ...usualSetup(fleet), timezone: Intl.DateTimeFormat().resolvedOptions().timeZone, kind: "Weekday" },
  );
  const { kind, ...setup } = draft.value;
  const actions = saving(
    kind,
    () => settled(setup, clock?.dateOf(clock.start) ?? todayIn(setup.timezone), clock),
    async () => [...(await replacing(kind)), ...doubtfulDepots(setup)],
    onSaved,
  );
  return (
    <FormDialog title="New kind of day" action="Save" wide draft={draft} {...actions}>
      <FieldRow>
        <KindName cell={draft.at("kind")} />
        {!model && <ZoneField cell={draft.at("timezone")} />}
        <SetupTime label="Start" cell={draft.at("start")} clock={clock} required />
        <SetupTime label="End" cell={draft.at("end")} clock={clock} required />
      </FieldRow>
      <Shifts setup={draft} {...{ fleet, clock }} known={model && placesOf(model)} />
      <RulesFields setup={draft} speed />
    </FormDialog>
  );
}

export async function addTemplate(like: string | undefined, onSaved: OnSaved) {
  const model = like ? await api.get(TEMPLATE, { path: { name: like } }) : undefined;
  openDialog(<NewTemplate {...{ model, onSaved }} fleet={await readFleet()} />);
}

export async function editTemplate(name: string, onSaved?: OnSaved) {
  const { value: template, etag } = await api.tagged(TEMPLATE, { path: { name } });
  openDialog(<EditTemplate {...{ name, template, etag, onSaved }} fleet={await readFleet()} />);
}

/** Asks first, with the level that is proposed. */
export async function setPunctuality(name: string, limit: number, onSaved: OnSaved) {
  const { value, etag } = await api.tagged(TEMPLATE, { path: { name } });
  openDialog(<SetPunctuality template={withLimit(value, limit)} {...{ name, etag, onSaved }} />);
}

function SetPunctuality(props: { name: string; template: Setup; etag: string; onSaved: OnSaved }) {
  const { name, template, etag, onSaved } = props;
  const draft = useDraft(template);
  const actions = saving(
    name,
    () => draft.value,
    () => [],
    onSaved,
  );
  return (
    <FormDialog title={`Punctuality of “${name}”`} action="Save" draft={draft} seen={{ etag }} {...actions}>
      <PunctualityField setup={draft} unsaid={NO_LIMIT} />
      <p class="muted">The calendar's coming days of this kind get it. Promises that were made are kept.</p>
    </FormDialog>
  );
}

function EditTemplate(props: {
  name: string;
  template: Setup;
  etag: string;
  fleet: Fleet;
  onSaved?: OnSaved;
}) {
  const { name, template, etag, fleet, onSaved } = props;
  const clock = useMemo(() => new Clock(template), []);
  const draft = useDraft<Setup>({ ...setupOf(template), runs: template.runs });

  function body() {
    const setup = settled(draft.value, clock.dateOf(clock.start), clock);
    return setup.timezone === template.timezone ? setup : onTheWall(setup);
  }

  const actions = saving(name, body, () => doubtfulDepots(draft.value), onSaved);
  return (
    <FormDialog title={`Edit “${name}”`} action="Save" wide draft={draft} seen={{ etag, clock }} {...actions}>
      <p class="muted">The calendar's coming days of this kind get these, and so do new rounds.</p>
      <FieldRow>
        <ZoneField cell={draft.at("timezone")} />
        <SetupTime label="Start" cell={draft.at("start")} clock={clock} required />
        <SetupTime label="End" cell={draft.at("end")} clock={clock} required />
      </FieldRow>
      <Shifts setup={draft} {...{ fleet, clock }} known={placesOf(template)} />
      <RulesFields setup={draft} speed />
    </FormDialog>
  );
}

/** Without their offsets, the times stay the same on the clock in another zone. */
const onTheWall = (setup: Setup): Setup =>
  JSON.parse(JSON.stringify(setup), (_, value) =>
    typeof value === "string" ? value.replace(/^(\d{4}-[\d-]+T[\d:]+)(Z|[+-][\d:]+)$/, "$1") : value,
  );

export function ForgetTemplate({ name, onDone }: { name: string; onDone?: () => void }) {
  async function act() {
    await api.delete(TEMPLATE, { path: { name } });
    onDone?.();
  }

  return (
    <FormDialog title={`Forget “${name}”?`} action="Forget it" danger dismiss="Keep it" act={act}>
      <p>The rounds made from it stay, and so do the standing orders.</p>
    </FormDialog>
  );
}

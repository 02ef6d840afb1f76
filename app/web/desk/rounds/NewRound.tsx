// Creates a round: as a kind of day, from a form, with an earlier round's fleet, or from a file.

import type { Output } from "../../shared/api";
import { addDays, Clock, todayIn } from "../../shared/clock";
import { counted } from "../../shared/format";
import { go, links } from "../core/address";
import { api } from "../core/session";
import { roundName, type Status } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once, warningOf } from "../forms/FormDialog";
import { DateField, FieldRow, FileField, Labelled, Select, TextField } from "../forms/fields";
import { readFile } from "../forms/problems";
import { FleetFields, SetupTime } from "../setup/FleetFields";
import { RulesFields } from "../setup/RulesFields";
import { doubtfulDepots, type Setup, settled, USUAL_LATE_PROBABILITY, USUAL_SETUP } from "../setup/setup";
import { editTemplate, ForgetTemplate } from "../setup/templates";
import { ZoneField } from "../setup/ZoneField";
import { replaceDialog } from "../ui/dialogs";
import { Button } from "../ui/parts";
import { reporting, toast } from "../ui/toast";

const UNSOLVED = { solve: false };

interface Props {
  templates: Output<"ListedTemplate">[];
  /** The rounds so far, the newest first. */
  earlier: Status[];
}

export function NewRound({ templates, earlier }: Props) {
  const timezone = earlier[0]?.timezone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const sources: { text: string; template?: string; round?: Status }[] = [
    ...templates.map(({ name }) => ({ template: name, text: `${name}, with the standing orders` })),
    { text: "New" },
    ...earlier.map((round) => ({ round, text: `As in ${roundName(round)}, ${new Clock(round).date}` })),
  ];
  const draft = useDraft<Setup & { date: string; source: string }>({
    ...USUAL_SETUP,
    timezone,
    date: addDays(todayIn(timezone), 1),
    source: "0",
  });
  const { date, source, ...setup } = draft.value;
  const { template, round: model } = sources[Number(source)] ?? {};
  const isOwn = !template && !model;

  function chooseSource(chosen: string) {
    draft.patch({ source: chosen });
    const round = sources[Number(chosen)]?.round;
    if (!round) return;
    const clock = new Clock(round);
    draft.patch({
      timezone: round.timezone,
      start: clock.timeOfDay(round.start),
      end: clock.timeOfDay(round.end),
    });
  }

  async function act(headers: Once) {
    if (template) return fromTemplate(template, date, earlier, headers);
    const body = settled(setup, date);
    const { name, start, end } = body;
    const { id } = await (model
      ? api.post("/v1/rounds/{round_id}/next", {
          path: { round_id: model.id },
          body: { name, start, end, timezone: body.timezone },
          query: UNSOLVED,
          headers,
        })
      : api.post("/v1/rounds", { body, query: UNSOLVED, headers }));
    go(links.round(id));
  }

  const review = () => warningOf(isOwn ? doubtfulDepots(setup) : [], "Create anyway");
  return (
    <FormDialog title="New round" action="Create round" wide {...{ draft, review, act }}>
      <FieldRow>
        <DateField label="Date" cell={draft.at("date")} required />
        <Labelled label="Hours, fleet and rules">
          <Select
            options={sources.map(({ text }, i) => [String(i), text])}
            value={source}
            onSelect={chooseSource}
          />
        </Labelled>
      </FieldRow>
      {template ? (
        <TemplateActions name={template} />
      ) : (
        <FieldRow>
          <TextField label="Name" cell={draft.at("name")} required />
          <ZoneField cell={draft.at("timezone")} />
          <SetupTime label="Start" cell={draft.at("start")} required />
          <SetupTime label="End" cell={draft.at("end")} required />
        </FieldRow>
      )}
      {isOwn && <FleetFields cell={draft.at("vehicles")} />}
      {isOwn && <RulesFields setup={draft} speed />}
    </FormDialog>
  );
}

function TemplateActions({ name }: { name: string }) {
  return (
    <div class="actions trailing">
      <Button class="link minor" onClick={reporting(() => editTemplate(name))}>
        Edit this kind of day
      </Button>
      <Button class="link minor" onClick={() => replaceDialog(<ForgetTemplate name={name} />)}>
        Forget this kind of day
      </Button>
    </div>
  );
}

async function fromTemplate(name: string, date: string, earlier: Status[], headers: Once) {
  const made = await api.post("/v1/templates/{name}/rounds", { path: { name }, body: { date }, headers });
  const isNew = !earlier.some(({ id }) => id === made.id);
  if (isNew) await limitLateness(made.id);
  go(links.round(made.id));
  const news = isNew
    ? `Created, with ${counted(made.request_count, "booking")} from standing orders.`
    : "That day has this round already.";
  toast(news, { notes: made.notices });
}

/** A kind of day that states no limit has the usual one, as in the calendar. */
async function limitLateness(round_id: string) {
  const path = { round_id };
  const { risk, travel } = await api.get("/v1/rounds/{round_id}", { path });
  const body = {
    risk: { late_probability: USUAL_LATE_PROBABILITY },
    travel: { spread: travel.spread ?? {} },
  };
  if (!risk.late_probability) await api.patch("/v1/rounds/{round_id}", { path, body });
}

export function OpenRoundFile() {
  const draft = useDraft({ file: null as File | null });

  async function act(headers: Once) {
    const body = await readFile(draft.value.file, "file");
    go(links.round((await api.post("/v1/rounds", { body, query: UNSOLVED, headers })).id));
  }

  return (
    <FormDialog title="Open a round file" action="Create round" act={act}>
      <p class="muted">
        A round document holds a fleet, its rules and any bookings, as in examples/morning.json.
      </p>
      <FileField label="Round file (JSON)" cell={draft.at("file")} accept=".json" required />
    </FormDialog>
  );
}

// One date's runs: a driver is sick, a van is in the shop, or there is an extra run.

import { ApiError, type Output } from "../../shared/api";
import { clockTime, counted, crewText, dayName, joined } from "../../shared/format";
import { TellTable } from "../calendar/TellTable";
import { announceUpdate, namingDays } from "../calendar/update";
import { api } from "../core/session";
import { announce, consequences } from "../day/consequences";
import type { Day } from "../day/day";
import { type Cell, changed, useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { FieldRow } from "../forms/fields";
import { refusal } from "../forms/problems";
import { MomentField } from "../forms/times";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Note } from "../ui/parts";
import { toast } from "../ui/toast";
import { type Fleet, nameIn, type Run, readFleet } from "./fleet";
import { RosterFields } from "./RosterFields";

type Runs = Output<"DayRuns">;

const RUNS = "/v1/days/{date}/runs";
const STATES = { planned: null, under_way: "Under way", over: "Over", out_of_service: "Out of service" };

/** With the `day`, what a change does is told by the riders' names. */
export async function editDayRuns(date: string, day?: Day, onSaved?: () => void) {
  const [{ value: stored, etag }, fleet] = await Promise.all([
    api.tagged(RUNS, { path: { date } }),
    readFleet(),
  ]);
  if (!stored.template || (day && stored.round_id !== day.round.id))
    return toast("Only an open day of the calendar has runs to change.");
  openDialog(<DayRuns {...{ date, day, stored, etag, fleet, onSaved }} />);
}

interface Props {
  date: string;
  day?: Day;
  stored: Runs;
  etag: string;
  fleet: Fleet;
  onSaved?: () => void;
}

function DayRuns({ date, day, stored, etag, fleet, onSaved }: Props) {
  const before: Run[] = stored.items.map(({ run }) => run);
  const draft = useDraft({ runs: before, since: null as string | null });
  const { runs, since } = draft.value;
  const changes = changesBetween(before, runs);
  const isSwapped = stored.items.some(({ run, state }) => {
    const own = changes[run.id];
    return state !== "planned" && own && ("vehicle" in own || "driver" in own);
  });
  const twice = runs.findIndex((run, i) => runs.findIndex(({ id }) => id === run.id) < i);

  function save(headers: Guard, dry_run: boolean) {
    if (twice >= 0) throw refusal(`runs[${twice}].id`, "is the name of another run");
    const query = { dry_run, since: isSwapped ? since : null };
    return api.patch(RUNS, { path: { date }, body: changes, headers, query }).catch(inTermsOf(runs));
  }

  async function review(headers: Guard) {
    const reply = await save(headers, true);
    // A dry run ends no link, so it must not speak as if it had.
    const told = { ...reply, messages: reply.messages.filter(({ code }) => code !== "link_ended") };
    const lines = [
      ...(day ? consequences(day, told) : []),
      ...reply.messages.flatMap(({ code, values }) =>
        code === "link_ended" ? `${values.name}'s link to ${values.run} stops working.` : [],
      ),
    ];
    if (!lines.length && !reply.to_tell.length) return null;
    const note = (
      <div class="stack">
        <Note tone="warn" title="If you go on:" lines={lines} />
        {reply.to_tell.length > 0 && <TellTable items={reply.to_tell} />}
      </div>
    );
    return { note, action: "Go on and save" };
  }

  async function act(headers: Guard) {
    const reply = await save(headers, false);
    const message = `Saved the runs of ${dayName(date)}.`;
    if (day) announce(day, message, reply);
    else announceUpdate(message, reply);
    onSaved?.();
  }

  const leftOut = stored.roster.filter(({ id }) => !runs.some((run) => run.id === id));
  const from = before[0]?.from ?? "08:00";
  return (
    <FormDialog
      title={`Runs on ${dayName(date)}`}
      action="Save"
      wide
      seen={stored.round_id ? { etag, clock: day?.clock } : undefined}
      {...{ draft, review, act }}
    >
      <p class="muted">
        This changes only this date. Riders stay on their run wherever its van can carry them.
      </p>
      <RosterFields
        cell={draft.at("runs")}
        fleet={fleet}
        hours={{ from, until: before.at(-1)?.until ?? "16:00" }}
        isStored={(run) => before.some(({ id }) => id === run.id) && twice < 0}
        note={(run) => <Standing {...{ run, stored, fleet, day }} />}
      />
      {leftOut.map((run) => (
        <p key={run.id} class="muted">
          {run.id} is on the roster of “{stored.template}”, but off on this date.{" "}
          <Button class="link" onClick={() => draft.patch({ runs: [...runs, run] })}>
            Put {run.id} back
          </Button>
        </p>
      ))}
      {isSwapped && day && (
        <FieldRow>
          <MomentField
            label="Took over at"
            cell={draft.at("since")}
            clock={day.clock}
            placeholder="now"
            hint="The stops before then stay with the van and driver who made them."
          />
        </FieldRow>
      )}
    </FormDialog>
  );
}

/** How the run stands, and how it differs from the roster. */
function Standing({ run, stored, fleet, day }: Pick<Props, "stored" | "fleet" | "day"> & { run: Cell<Run> }) {
  const item = stored.items.find((each) => each.run.id === run.value.id);
  const usual = stored.roster.find(({ id }) => id === run.value.id);
  const differs = usual && Object.keys(changed<Run>(usual, run.value)).length > 0;
  const phone = fleet.drivers.find(({ id }) => id === run.value.driver)?.phone;
  const state = item && STATES[item.state];
  const facts = [
    item?.trips && counted(item.trips, "trip"),
    phone,
    item?.held_until && day && `waits until ${day.clock.time(item.held_until)} for its van or driver`,
    ...(day ? (item?.earlier_crews ?? []) : []).map(
      (c) => `${crewText(c)} until ${day?.clock.time(c.until)}`,
    ),
    !usual && "not on the roster",
    differs &&
      `usually ${nameIn(fleet, "vehicle", usual.vehicle)}, ${nameIn(fleet, "driver", usual.driver)}, ${clockTime(usual.from)}–${clockTime(usual.until)}`,
  ];
  return (
    <small>
      {state && <Badge tone={item.state === "under_way" ? "busy" : "plain"}>{state}</Badge>}{" "}
      {joined(facts, " · ")}{" "}
      {differs && (
        <Button class="link" onClick={() => run.patch(usual)}>
          Go back to that
        </Button>
      )}
    </small>
  );
}

/** By each run's id: its changed fields, all of a new one, or null for one that is taken off. */
function changesBetween(before: Run[], after: Run[]): Record<string, Partial<Run> | null> {
  const gone = before.filter(({ id }) => !after.some((run) => run.id === id)).map(({ id }) => [id, null]);
  const others = after.flatMap((run) => {
    const old = before.find(({ id }) => id === run.id);
    const fields = old ? changed(old, run) : run;
    return Object.keys(fields).length ? [[run.id, fields]] : [];
  });
  return Object.fromEntries([...gone, ...others]);
}

/** The service names a run by its id, and the form by its place in the list. */
const inTermsOf = (runs: Run[]) => (error: unknown) => {
  if (!(error instanceof ApiError)) throw error;
  const errors = error.faults.map((fault) => {
    const i = runs.findIndex(({ id }) => fault.place.startsWith(`${id}.`));
    return i < 0 ? fault : { ...fault, place: `runs[${i}]${fault.place.slice(runs[i]?.id.length)}` };
  });
  return namingDays(new ApiError(error.status, { ...error.problem, errors }));
};

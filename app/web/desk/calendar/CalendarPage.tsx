// A month of days, the usual week, and the kinds of day.

import type { Output } from "../../shared/api";
import { addDays, Clock } from "../../shared/clock";
import { counted, dayName } from "../../shared/format";
import { links, useTitle } from "../core/address";
import { useLive } from "../core/live";
import { api, mayEdit } from "../core/session";
import { agency } from "../days/agency";
import { addTemplate, editTemplate, ForgetTemplate } from "../setup/templates";
import { openDialog } from "../ui/dialogs";
import { Button, Empty, Facts, Loading, PageHead } from "../ui/parts";
import { reporting, toastError } from "../ui/toast";
import { UploadTrips } from "../uploads/kinds";
import { type Calendar, EditDate, EditWeek, readForEdit, WEEKDAYS, weekdayOf } from "./edits";
import { Month } from "./Month";

type Kind = Output<"ListedTemplate">;

const PAUSE_MS = 5000;
const monthAfter = (month: string) => addDays(`${month}-01`, 31).slice(0, 7);
const monthBefore = (month: string) => addDays(`${month}-01`, -1).slice(0, 7);
const monthName = (month: string) =>
  new Date(`${month}-01`).toLocaleDateString("en-GB", { timeZone: "UTC", month: "long", year: "numeric" });

async function readMonth(asked: string | undefined, signal: AbortSignal) {
  // The rest of the desk learns here of a calendar that has just been saved.
  agency.value = await api.get("/v1/days", { signal });
  const month = asked ?? agency.value.today.slice(0, 7);
  const [first, last] = [`${month}-01`, addDays(`${monthAfter(month)}-01`, -1)];
  const query = { from: addDays(first, -weekdayOf(first)), until: addDays(last, 6 - weekdayOf(last)) };
  const [days, calendar, kinds] = await Promise.all([
    api.get("/v1/days", { query, signal }),
    api.get("/v1/calendar", { signal }),
    mayEdit.value ? api.get("/v1/templates", { signal }).then(({ items }) => items) : [],
  ]);
  return { month, days, calendar, kinds };
}

export function CalendarPage({ month: asked }: { month?: string }) {
  const valid = asked && /^2\d{3}-(0[1-9]|1[0-2])$/.test(asked) ? asked : undefined;
  const [found, reload] = useLive(
    (signal) => readMonth(valid, signal),
    [valid],
    () => PAUSE_MS,
  );
  useTitle("Calendar");
  if (!found) return <Loading />;
  const { month, days, calendar, kinds } = found;
  const editWeek = (suggested?: string) =>
    readForEdit(reload).then(
      (editing) => openDialog(<EditWeek {...{ ...editing, suggested }} />),
      toastError,
    );
  const editDate = (date: string) =>
    readForEdit(reload).then(
      (editing) => openDialog(<EditDate {...editing} date={date} today={days.today} />),
      toastError,
    );
  if (!days.has_calendar) return <NoCalendar {...{ kinds, editWeek, reload }} />;
  return (
    <div class="page calendar">
      <PageHead title={<h1>{monthName(month)}</h1>}>
        {mayEdit.value && (
          <Button onClick={() => openDialog(<UploadTrips onDone={reload} />)}>Upload bookings</Button>
        )}
        <a class="button" href={links.month(monthBefore(month))} aria-label="Previous month">
          ←
        </a>
        <a class="button" href={links.calendar}>
          This month
        </a>
        <a class="button" href={links.month(monthAfter(month))} aria-label="Next month">
          →
        </a>
      </PageHead>
      <div class="card">
        <Month month={month} days={days} onChange={editDate} />
      </div>
      <aside class="stack">
        <Week calendar={calendar} lastDay={days.last_day} onEdit={() => editWeek()} />
        {mayEdit.value && <Kinds kinds={kinds} onSaved={reload} />}
      </aside>
    </div>
  );
}

function NoCalendar(props: { kinds: Kind[]; editWeek: (suggested?: string) => void; reload: () => void }) {
  const { kinds, editWeek, reload } = props;
  const [kind] = kinds;
  if (!mayEdit.value) return <Empty title="There is no calendar yet" advice="A dispatcher can set one up." />;

  function onSaved(name: string) {
    reload();
    editWeek(name);
  }

  return (
    <Empty
      title="Set up the calendar"
      advice="Describe a usual day: its hours and its vehicles. Then say on which weekdays you run. From then on, callers can book any open date, and each day is planned by itself."
    >
      <Button class={kind ? undefined : "primary"} onClick={reporting(() => addTemplate(undefined, onSaved))}>
        {kind ? "Describe another kind of day" : "Describe a usual day"}
      </Button>
      {kind && (
        <Button class="primary" onClick={() => editWeek(kind.name)}>
          Choose the weekdays
        </Button>
      )}
    </Empty>
  );
}

const Week = ({ calendar, lastDay, onEdit }: { calendar: Calendar; lastDay: string; onEdit: () => void }) => (
  <section class="card stack" aria-label="The usual week">
    <div class="card-head">
      <h2>The usual week</h2>
      {mayEdit.value && <Button onClick={onEdit}>Edit</Button>}
    </div>
    <Facts
      facts={Object.fromEntries(
        Object.entries(WEEKDAYS).map(([day, name]) => [name, calendar.weekly[day] ?? "Closed"]),
      )}
    />
    <small>
      Callers may book {counted(calendar.horizon_days, "day")} ahead, until {dayName(lastDay)}.
    </small>
  </section>
);

const Kinds = ({ kinds, onSaved }: { kinds: Kind[]; onSaved: () => void }) => (
  <section class="card stack" aria-label="Kinds of day">
    <div class="card-head">
      <h2>Kinds of day</h2>
      <Button onClick={reporting(() => addTemplate(kinds[0]?.name, onSaved))}>Add</Button>
    </div>
    {kinds.map((kind) => (
      <div class="card-head" key={kind.name}>
        <div>
          <Button class="link" onClick={reporting(() => editTemplate(kind.name, onSaved))}>
            {kind.name}
          </Button>
          <small>
            {new Clock(kind).hours}, {counted(kind.vehicles, "vehicle")}
          </small>
        </div>
        <Button
          class="link minor"
          aria-label={`Forget ${kind.name}`}
          onClick={() => openDialog(<ForgetTemplate name={kind.name} onDone={onSaved} />)}
        >
          Forget
        </Button>
      </div>
    ))}
  </section>
);

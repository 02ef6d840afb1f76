// The dialogs that change the calendar: its usual week, and a date that differs.

import type { Input, Output } from "../../shared/api";
import { dayName } from "../../shared/format";
import { api } from "../core/session";
import { useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { Choice, CountField, DateField, FieldRow } from "../forms/fields";
import { announceUpdate, namingDays, reviewOf } from "./update";

export type Calendar = Output<"Calendar">;

export const WEEKDAYS = {
  mon: "Monday",
  tue: "Tuesday",
  wed: "Wednesday",
  thu: "Thursday",
  fri: "Friday",
  sat: "Saturday",
  sun: "Sunday",
};

/** Monday is 0. */
export const weekdayOf = (date: string) => (new Date(date).getUTCDay() + 6) % 7;

export interface Editing {
  calendar: Calendar;
  etag: string;
  kinds: string[];
  onSaved: () => void;
}

/** Read afresh, so that a dialog starts from what a colleague has just saved. */
export async function readForEdit(onSaved: () => void): Promise<Editing> {
  const [{ value: calendar, etag }, { items }] = await Promise.all([
    api.tagged("/v1/calendar"),
    api.get("/v1/templates"),
  ]);
  return { calendar, etag, kinds: items.map(({ name }) => name), onSaved };
}

/** A kind's name never holds a slash, so these cannot be taken for one. */
const [CLOSED, USUAL] = ["/closed", "/usual"];
const nameOf = (choice?: string | null) => (choice && choice !== CLOSED ? choice : null);
const choices = (kinds: string[]) => [
  ...kinds.map((kind) => [kind, kind] as const),
  [CLOSED, "Closed"] as const,
];

function saving({ etag, onSaved }: Editing, body: () => Input<"Calendar">) {
  const save = (headers: Guard, dry_run: boolean) =>
    api.put("/v1/calendar", { body: body(), headers, query: { dry_run } }).catch(namingDays);
  return {
    seen: { etag },
    review: async (headers: Guard) => reviewOf(await save(headers, true)),
    async act(headers: Guard) {
      announceUpdate("Saved the calendar.", await save(headers, false));
      onSaved();
    },
  };
}

/** With `suggested`, Monday to Friday start as that kind. */
export function EditWeek({ suggested, ...editing }: Editing & { suggested?: string }) {
  const { calendar, kinds } = editing;
  const days = Object.entries(WEEKDAYS);
  const usual = (day: string, i: number) => calendar.weekly[day] ?? (i < 5 ? suggested : null) ?? CLOSED;
  const draft = useDraft({
    weekly: Object.fromEntries(days.map(([day], i) => [day, usual(day, i)])),
    horizon_days: calendar.horizon_days,
  });
  const body = () => ({
    ...calendar,
    horizon_days: draft.value.horizon_days,
    weekly: Object.fromEntries(days.map(([day]) => [day, nameOf(draft.value.weekly[day])])),
  });
  const fields = days.map(([day, label]) => (
    <Choice key={day} label={label} cell={draft.at("weekly").at(day)} options={choices(kinds)} />
  ));
  return (
    <FormDialog title="The usual week" action="Save" wide draft={draft} {...saving(editing, body)}>
      <FieldRow>{fields.slice(0, 5)}</FieldRow>
      <FieldRow>
        {fields.slice(5)}
        <CountField label="Days ahead that callers may book" cell={draft.at("horizon_days")} max={366} />
      </FieldRow>
    </FormDialog>
  );
}

export function EditDate({ date, today, ...editing }: Editing & { date: string; today: string }) {
  const { calendar, kinds } = editing;
  const draft = useDraft({ date, kind: date in calendar.dates ? (calendar.dates[date] ?? CLOSED) : USUAL });
  const { date: chosen, kind } = draft.value;
  const usual = calendar.weekly[Object.keys(WEEKDAYS)[weekdayOf(chosen)] ?? ""];

  function body() {
    const { [chosen]: _, ...dates } = calendar.dates;
    return { ...calendar, dates: kind === USUAL ? dates : { ...dates, [chosen]: nameOf(kind) } };
  }

  return (
    <FormDialog
      title={`Change ${chosen ? dayName(chosen) : "a date"}`}
      action="Save"
      wide
      dismiss="Back"
      reviewsAtOnce
      draft={draft}
      {...saving(editing, body)}
    >
      <FieldRow>
        <Choice
          label="Kind of day"
          cell={draft.at("kind")}
          options={[[USUAL, `As usual: ${usual ?? "closed"}`], ...choices(kinds)]}
        />
        <DateField label="Date" cell={draft.at("date")} min={today} required />
      </FieldRow>
    </FormDialog>
  );
}

// The dialogs for a service: between which zones it runs, when, and with what notice.

import { useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import {
  Check,
  Checks,
  Choice,
  CountField,
  DateField,
  type FieldProps,
  FieldRow,
  ListField,
  NumberField,
  ParsedField,
  TextField,
} from "../forms/fields";
import { refusal } from "../forms/problems";
import { readTimeOfDay } from "../forms/times";
import { WEEKDAY_OPTIONS, WEEKDAYS } from "../orders/order";
import { Fold } from "../ui/parts";
import { type Editing, hourText, type Service, saving } from "./area";

const NO_DATES = { first_day: null, last_day: null, also_on: [], not_on: [] };
const WORKING_DAYS = { ...NO_DATES, weekdays: WEEKDAYS.slice(0, 5) };
const BLANK: Service = {
  name: "",
  origins: [],
  destinations: [],
  days: WORKING_DAYS,
  hours: { opens: "06:00", closes: "20:00" },
  dropoff_hours: null,
  notice: {
    min_minutes: 0,
    max_minutes: null,
    min_days: null,
    by_time: "24:00",
    max_days: null,
    from_time: "00:00",
    counted_days: null,
  },
};

const HourField = (props: FieldProps<string>) => (
  <ParsedField show={hourText} parse={(text) => readTimeOfDay(text)} required {...props} />
);

/** A closing that is no later than the opening is in the next night. */
const overnight = ({ opens, closes }: Service["hours"]) => ({
  opens,
  closes: closes > opens ? closes : `${Number(closes.slice(0, 2)) + 24}${closes.slice(2)}`,
});

/** Without the fields of the other kind of notice. */
function noticeOf(notice: Service["notice"], inDays: boolean) {
  const { min_minutes, max_minutes, min_days, by_time, max_days, from_time, counted_days } = notice;
  const most = max_days === null ? { max_minutes: inDays ? null : max_minutes } : { max_days, from_time };
  const least = inDays
    ? { min_days, by_time: by_time === "00:00" ? "24:00" : by_time, counted_days }
    : { min_minutes };
  return { ...least, ...most };
}

export function EditService({ service, ...editing }: Editing & { service?: Service }) {
  const { area } = editing;
  const ids = area.features.map(({ id }) => id);
  const before = service ?? { ...BLANK, origins: ids, destinations: ids };
  const draft = useDraft({ ...before, unit: before.notice.min_days === null ? "minutes" : "days" });
  const { unit, ...own } = draft.value;
  const [days, hours, notice] = [draft.at("days"), draft.at("hours"), draft.at("notice")];
  const zones = area.features.map(({ id, properties }) => [id, properties.name] as const);

  function body() {
    if (ids.length && !(own.origins.length && own.destinations.length))
      throw refusal("", "tick at least one zone to start in, and one to end in");
    const saved = {
      ...own,
      hours: overnight(own.hours),
      dropoff_hours: own.dropoff_hours && overnight(own.dropoff_hours),
      notice: noticeOf(own.notice, unit === "days"),
    };
    const services = service
      ? area.services.map((each) => (each === service ? saved : each))
      : [...area.services, saved];
    return { ...area, services };
  }

  const dates = (name: "not_on" | "also_on", noun: string, label: string) => (
    <ListField cell={days.at(name)} noun={noun} blank="">
      {(date, remove) => (
        <FieldRow>
          <DateField label={label} cell={date} required />
          {remove}
        </FieldRow>
      )}
    </ListField>
  );
  return (
    <FormDialog
      title={service ? `Edit ${service.name}` : "Add a service"}
      action="Save"
      wide
      draft={draft}
      {...saving(editing, body)}
    >
      <FieldRow>
        <TextField label="Name" cell={draft.at("name")} required />
        <HourField label="First pickup" cell={hours.at("opens")} />
        <HourField label="Last pickup" cell={hours.at("closes")} />
      </FieldRow>
      {own.dropoff_hours && (
        <FieldRow>
          <HourField label="First drop-off" cell={draft.at("dropoff_hours").or(own.hours).at("opens")} />
          <HourField label="Last drop-off" cell={draft.at("dropoff_hours").or(own.hours).at("closes")} />
        </FieldRow>
      )}
      <Checks legend="On" cell={days.at("weekdays")} options={WEEKDAY_OPTIONS} />
      {ids.length > 1 && (
        <>
          <Checks legend="Rides start in" cell={draft.at("origins")} options={zones} />
          <Checks legend="And end in" cell={draft.at("destinations")} options={zones} />
        </>
      )}
      <FieldRow>
        <Choice
          label="Notice"
          cell={draft.at("unit")}
          options={[
            ["minutes", "On the day"],
            ["days", "Days before"],
          ]}
        />
        {unit === "days" ? (
          <>
            <CountField label="At least, days" cell={notice.at("min_days")} max={366} />
            <HourField label="Booked by" cell={notice.at("by_time")} />
          </>
        ) : (
          <CountField label="At least, minutes" cell={notice.at("min_minutes")} max={10_080} />
        )}
        {before.notice.max_minutes !== null && unit === "minutes" ? (
          <NumberField label="At most, minutes" cell={notice.at("max_minutes")} step={1} />
        ) : (
          <NumberField
            label="At most, days"
            cell={notice.at("max_days")}
            step={1}
            max={366}
            placeholder="As the calendar"
          />
        )}
      </FieldRow>
      {unit === "days" && (
        <Check
          label="Count only working days"
          checked={Boolean(own.notice.counted_days)}
          onCheck={(only) =>
            notice.patch({ counted_days: only ? (before.notice.counted_days ?? WORKING_DAYS) : null })
          }
        />
      )}
      <Fold summary="Season and holidays">
        <FieldRow>
          <DateField label="First day" cell={days.at("first_day")} />
          <DateField label="Last day" cell={days.at("last_day")} />
        </FieldRow>
        <div class="halves">
          {dates("not_on", "day off", "Not on")}
          {dates("also_on", "further day", "Also on")}
        </div>
      </Fold>
    </FormDialog>
  );
}

export function RemoveService({ service, ...editing }: Editing & { service: Service }) {
  const services = editing.area.services.filter((each) => each !== service);
  return (
    <FormDialog
      title={`Remove ${service.name}?`}
      action="Remove service"
      danger
      dismiss="Keep it"
      {...saving(editing, () => ({ ...editing.area, services }))}
    >
      <p>
        {services.length
          ? "Rides that no other service takes will be refused."
          : "Without any service, rides can be booked whenever vans run, and without notice."}
      </p>
    </FormDialog>
  );
}

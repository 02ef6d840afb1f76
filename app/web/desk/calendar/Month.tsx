import type { Output } from "../../shared/api";
import { counted, dayName, joined } from "../../shared/format";
import { links } from "../core/address";
import { mayBook, mayEdit } from "../core/session";
import { Badge, Button } from "../ui/parts";
import { WEEKDAYS } from "./edits";

type Day = Output<"CalendarDay">;

interface Props {
  month: string;
  /** Whole weeks, from a Monday. */
  days: Output<"CalendarDays">;
  onChange: (date: string) => void;
}

export function Month({ month, days: { items, today }, onChange }: Props) {
  const weeks = Map.groupBy(items, (_, i) => Math.floor(i / 7));
  const cell = (day: Day) => (
    <td
      key={day.date}
      class={joined(
        [(day.date < today || !day.date.startsWith(month)) && "aside", day.closed && "shut"],
        " ",
      )}
      aria-current={day.date === today ? "date" : undefined}
    >
      <div class="card-head">
        <a href={links.day(day.date)} aria-label={dayName(day.date)}>
          {Number(day.date.slice(8))}
          {day.date === today && " Today"}
        </a>
        {mayEdit.value && day.date >= today && (
          <Button
            class="link minor"
            aria-label={`Change ${dayName(day.date)}`}
            onClick={() => onChange(day.date)}
          >
            Change
          </Button>
        )}
      </div>
      {(day.date >= today || day.round_id) && <Standing day={day} />}
    </td>
  );
  return (
    <table class="month">
      <thead>
        <tr>
          {Object.values(WEEKDAYS).map((name) => (
            <th scope="col">{name.slice(0, 3)}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {[...weeks.values()].map((week) => (
          <tr>{week.map(cell)}</tr>
        ))}
      </tbody>
    </table>
  );
}

const Standing = ({ day }: { day: Day }) => (
  <>
    <small>{day.template ?? "Closed"}</small>
    {day.round_id && (
      <p>
        {joined([counted(day.trips, "trip"), day.vehicles_used && counted(day.vehicles_used, "vehicle")])}
      </p>
    )}
    <State day={day} />
    {day.to_tell > 0 && mayBook.value && (
      <p>
        <a href={links.toTell(day.date)}>{counted(day.to_tell, "trip")} cancelled</a>
      </p>
    )}
  </>
);

function State({ day: { error, unserved, state, trips } }: { day: Day }) {
  if (error)
    return (
      <span title={error}>
        <Badge tone="bad">Not planned</Badge>
      </span>
    );
  if (unserved) return <Badge tone="warn">{unserved} without a vehicle</Badge>;
  if (!trips) return null;
  const isPlanned = state === "solved" || state === "cancelled";
  return isPlanned ? <Badge tone="good">Planned</Badge> : <Badge tone="busy">Being planned</Badge>;
}

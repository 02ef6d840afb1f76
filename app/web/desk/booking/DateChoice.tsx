import { dayName } from "../../shared/format";
import { agency, nearName } from "../days/agency";
import type { Bound } from "../forms/draft";
import { focusField } from "../forms/FormDialog";
import { DateField, type Maybe } from "../forms/fields";
import { Button } from "../ui/parts";

/** Callers say "Tuesday", so a week and a day are one click away. The keyboard has the field itself. */
export function DateChoice({ cell }: { cell: Bound<Maybe<string>> }) {
  function choose(date: string) {
    cell.value = date;
    focusField("pickup_time");
  }

  return (
    <div class="date-choice">
      <DateField label="Date" cell={cell} required />
      <div class="joined" role="group" aria-label="Coming days">
        {agency.value?.items.slice(0, 8).map(({ date, bookable }) => (
          <Button
            key={date}
            tabIndex={-1}
            disabled={!bookable}
            title={bookable ? dayName(date) : "Closed"}
            aria-pressed={date === cell.value}
            onClick={() => choose(date)}
          >
            {nearName(date) ?? dayName(date).split(" ", 2).join(" ")}
          </Button>
        ))}
      </div>
    </div>
  );
}

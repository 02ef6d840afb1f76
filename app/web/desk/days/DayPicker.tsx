import { addDays } from "../../shared/clock";
import { go, links } from "../core/address";
import { useShortcuts } from "../core/shortcuts";
import { useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { DateField } from "../forms/fields";
import { openDialog } from "../ui/dialogs";
import { Button } from "../ui/parts";
import { agency, spokenDate } from "./agency";

/** Today has the address that follows the clock. */
export const dayLink = (date: string) => (date === agency.value?.today ? links.today : links.day(date));

/** A day's heading, with the ways to another day. */
export function DayPicker({ date }: { date: string }) {
  const [before, after] = [dayLink(addDays(date, -1)), dayLink(addDays(date, 1))];
  useShortcuts({ "[": () => go(before), "]": () => go(after) });
  return (
    <div class="day-picker">
      <div class="joined">
        <a class="button" href={before} aria-label="Previous day" title="Previous day: [">
          ‹
        </a>
        <Button onClick={() => openDialog(<GoToDate date={date} />)}>Date</Button>
        <a class="button" href={after} aria-label="Next day" title="Next day: ]">
          ›
        </a>
      </div>
      <h1>{spokenDate(date)}</h1>
    </div>
  );
}

/** A date input changes with each digit that is typed, so the page waits for a button. */
function GoToDate({ date }: { date: string }) {
  const draft = useDraft({ date });
  return (
    <FormDialog title="Go to a date" action="Go" act={() => go(dayLink(draft.value.date))}>
      <DateField label="Date" cell={draft.at("date")} required />
    </FormDialog>
  );
}

// Opens the booking form that fits the page.

import { go, links } from "../core/address";
import { isOnMatrix, roundName } from "../day/day";
import { shownRound } from "../day/store";
import { agency, dateOfRound, openDates } from "../days/agency";
import { FormDialog } from "../forms/FormDialog";
import { useRounds } from "../rounds/useRounds";
import { openDialog, replaceDialog } from "../ui/dialogs";
import { Button } from "../ui/parts";
import { AddBooking } from "./AddBooking";
import { type Call, callOf } from "./call";
import { shownCaller } from "./callers";
import { PhoneBooking } from "./PhoneBooking";

/** By date, unless the page shows a round that is no day of the calendar and is still to run. */
export function bookRide(call = callOf(shownCaller.value)) {
  const store = shownRound.value;
  const shownDate = store && dateOfRound(store.day.round.id);
  const hasCalendar = agency.value?.has_calendar;
  if (store && !shownDate && (!hasCalendar || store.day.clock.end > Date.now())) {
    // A rider's places are positions, which a round on a travel matrix cannot use.
    const { day } = store;
    return openDialog(
      isOnMatrix(day) ? <AddBooking store={store} /> : <PhoneBooking call={call} round={day.round} />,
    );
  }
  const date = shownDate ?? openDates()[0];
  openDialog(hasCalendar ? <PhoneBooking call={{ date, ...call }} /> : <WithoutCalendar call={call} />);
}

function WithoutCalendar({ call }: { call: Call }) {
  const coming = (useRounds() ?? [])
    .filter(({ clock }) => clock.end > Date.now())
    .sort((a, b) => a.clock.start - b.clock.start);
  return (
    <FormDialog title="Book a ride" action="Set up the calendar" act={() => go(links.calendar)}>
      <p>
        To book for any date, set up the calendar first.
        {coming.length > 0 && " Or book in one of these rounds:"}
      </p>
      <div class="stack">
        {coming.map((round) => (
          <Button key={round.id} onClick={() => replaceDialog(<PhoneBooking call={call} round={round} />)}>
            {round.clock.date}, {round.clock.hours} · {roundName(round)}
          </Button>
        ))}
      </div>
    </FormDialog>
  );
}

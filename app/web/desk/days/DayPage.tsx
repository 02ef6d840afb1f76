// One date of the calendar: its round, or why it has none.

import type { Output } from "../../shared/api";
import { capitalized, dayName } from "../../shared/format";
import { links, useTitle } from "../core/address";
import { useLive } from "../core/live";
import { api, mayEdit } from "../core/session";
import { editDayRuns } from "../fleet/DayRuns";
import { RoundPage } from "../round/RoundPage";
import { LostTrips } from "../trips/LostTrips";
import { Button, Empty, Loading } from "../ui/parts";
import { reporting } from "../ui/toast";
import { agency, nextOpenDate, spokenDate } from "./agency";
import { DayPicker, dayLink } from "./DayPicker";

export function DayPage({ date }: { date: string }) {
  const [day, reload] = useLive((signal) => api.get("/v1/days/{date}", { path: { date }, signal }), [date]);
  if (!day) return <Loading />;
  return day.round_id ? (
    <RoundPage key={day.round_id} id={day.round_id} date={date} />
  ) : (
    <NoRound day={day} onChanged={reload} />
  );
}

function NoRound({ day, onChanged }: { day: Output<"CalendarDay">; onChanged: () => void }) {
  const next = nextOpenDate(day.date);
  useTitle(dayName(day.date));
  return (
    <div class="no-round">
      <DayPicker date={day.date} />
      <div class="page">
        <div class="card">
          <Empty {...whyNone(day)}>
            {next && (
              <a class="button primary" href={dayLink(next)}>
                Next open day: {spokenDate(next)}
              </a>
            )}
            {mayEdit.value && !day.closed && day.date > (agency.value?.last_day ?? day.date) && (
              <Button onClick={reporting(() => editDayRuns(day.date, undefined, onChanged))}>Runs</Button>
            )}
            <a class="button" href={links.calendar}>
              Open the calendar
            </a>
          </Empty>
        </div>
        <LostTrips of={{ from: day.date, until: day.date }} />
      </div>
    </div>
  );
}

function whyNone({ date, closed, error }: Output<"CalendarDay">) {
  const { today = date, last_day = date } = agency.value ?? {};
  if (error) return { title: "This day could not be made", advice: capitalized(error) };
  if (closed) return { title: "Closed", advice: `There is no service on ${dayName(date)}.` };
  return date < today
    ? { title: "Nothing was planned", advice: "This day was over before the calendar began." }
    : { title: "Not open for booking yet", advice: `Rides can be booked until ${dayName(last_day)}.` };
}

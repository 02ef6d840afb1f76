// The desk's first page.

import { useRef } from "preact/hooks";
import { links, useTitle } from "../core/address";
import { mayEdit } from "../core/session";
import { shownRound } from "../day/store";
import { RoundPage } from "../round/RoundPage";
import { OpenRoundFile } from "../rounds/NewRound";
import { useRounds } from "../rounds/useRounds";
import { openDialog } from "../ui/dialogs";
import { Button, Empty, Loading } from "../ui/parts";
import { agency, today } from "./agency";
import { DayPage } from "./DayPage";

export function TodayPage() {
  const date = useRef<string>(null);
  if (!agency.value?.has_calendar) return <WithoutCalendar />;
  // A day whose vans are still out after midnight stays until they are back.
  if (!date.current || !shownRound.peek()?.day.clock.isRunning) date.current = today();
  return <DayPage key={date.current} date={date.current} />;
}

function WithoutCalendar() {
  const shown = useRef<string>(undefined);
  const rounds = useRounds();
  if (!rounds) return <Loading />;
  const running = rounds.filter(({ clock }) => clock.isRunning);
  // A round that somebody else adds does not take the place of the one that is being worked on.
  const round =
    running.find(({ id }) => id === shown.current) ?? running[0] ?? rounds.find(({ clock }) => clock.isToday);
  shown.current = round?.id;
  return round ? <RoundPage key={round.id} id={round.id} /> : <SetUp hasRounds={rounds.length > 0} />;
}

function SetUp({ hasRounds }: { hasRounds: boolean }) {
  useTitle("Today");
  const advice = mayEdit.value
    ? "Say which vehicles run on which days. Each day is then planned by itself, and you can book a ride for any open date."
    : "Each day appears here once a dispatcher has set it up.";
  return (
    <div class="page">
      <h1>Today</h1>
      <div class="card">
        <Empty title="There is no calendar yet" advice={advice}>
          {mayEdit.value && (
            <>
              <a class="button primary" href={links.agency("start")}>
                Take the first steps
              </a>
              <Button onClick={() => openDialog(<OpenRoundFile />)}>Open a round file</Button>
            </>
          )}
          {hasRounds && (
            <a class="button" href={links.rounds}>
              All rounds
            </a>
          )}
        </Empty>
      </div>
    </div>
  );
}

// The round's name and state, and what can be done to it as a whole.

import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { AddBooking } from "../booking/AddBooking";
import { CountDenial } from "../booking/CountDenial";
import { go, links } from "../core/address";
import { download } from "../core/download";
import { api, mayBook, mayEdit } from "../core/session";
import { isActive, roundName } from "../day/day";
import { StateBadges } from "../day/marks";
import type { OnRound } from "../day/store";
import { DayPicker } from "../days/DayPicker";
import { editDayRuns } from "../fleet/DayRuns";
import { Select } from "../forms/fields";
import { EditRound } from "../setup/EditRound";
import { SaveTemplate } from "../setup/templates";
import { openDialog } from "../ui/dialogs";
import { Menu } from "../ui/Menu";
import { BackLink, Button } from "../ui/parts";
import { reporting } from "../ui/toast";
import { UploadBookings } from "../uploads/kinds";
import { ChangesButton } from "./ChangeLog";
import { ConfirmPlan, EraseRound } from "./decisions";

const TIME_LIMITS = Object.entries({ 10: "10 s", 30: "30 s", 60: "1 min", 300: "5 min", 900: "15 min" });
const EXPORTS = [
  ["schedule.xlsx", "Schedule (Excel)"],
  ["schedule.csv", "Schedule (CSV)"],
  ["manifests.xlsx", "Manifests (Excel)"],
  ["routes.geojson", "Routes (GeoJSON)"],
] as const;

export function Toolbar({ store, date }: OnRound & { date?: string }) {
  const { round, clock, routes } = store.day;
  const hasRuns = round.vehicles.some(({ crew }) => crew) || !round.vehicles.length;
  const editRuns = () => editDayRuns(clock.dateOf(clock.start), store.day);
  return (
    <div class="toolbar">
      {date ? <DayPicker date={date} /> : <BackLink href={links.rounds} to="All rounds" />}
      <div class="title">
        {!date && <h1 title={roundName(round)}>{roundName(round)}</h1>}
        <p class="muted" title={round.timezone}>
          {date ? clock.hours : `${clock.date} · ${clock.hours}`}
        </p>
        <div class="state" role="status">
          <StateBadges status={store.status} />
        </div>
      </div>
      <div class="actions">
        {mayEdit.value && <Steps store={store} />}
        {mayEdit.value && hasRuns && <Button onClick={reporting(editRuns)}>Runs</Button>}
        <Button disabled={!routes.length} onClick={() => go(links.manifests(round.id))}>
          Manifests
        </Button>
        <ChangesButton store={store} />
        <More store={store} />
      </div>
    </div>
  );
}

/** From bookings to promises. The next step stands out. */
function Steps({ store }: OnRound) {
  const { status, day } = store;
  const { path, trips } = day;
  const [chosen, setChosen] = useState<string>();
  // The vehicles drive on during a solve, so a running day gets a short one.
  const limit = chosen ?? (day.present ? "10" : "60");
  const active = isActive(status);
  const needsSolve = active || status.stale || !status.has_plan;
  const mayConfirm = !active && day.unpromised.length > 0;
  const primary = (isNext: boolean) => (isNext ? "primary" : undefined);
  const solveOrStop = () =>
    active
      ? api.post("/v1/rounds/{round_id}/cancel", { path })
      : api.post("/v1/rounds/{round_id}/solve", { path, query: { time_limit_s: Number(limit) } });
  return (
    <>
      <Button class={primary(!trips.size)} onClick={() => openDialog(<UploadBookings store={store} />)}>
        Upload bookings
      </Button>
      <div class="joined">
        <Button
          class={primary(trips.size > 0 && needsSolve)}
          disabled={!active && !trips.size}
          onClick={reporting(solveOrStop)}
        >
          {active ? "Stop" : "Solve"}
        </Button>
        <Select
          aria-label="Time limit"
          title="The longest that a solve may take"
          options={TIME_LIMITS}
          value={limit}
          onSelect={setChosen}
          disabled={active}
        />
      </div>
      <Button
        class={primary(mayConfirm && !needsSolve)}
        disabled={!mayConfirm}
        onClick={() => openDialog(<ConfirmPlan day={day} />)}
      >
        Confirm
      </Button>
    </>
  );
}

function More({ store }: OnRound) {
  const { day } = store;
  const { path } = day;
  const opener = (label: string, dialog: VNode, kind?: string) =>
    mayEdit.value && (
      <Button class={kind} onClick={() => openDialog(dialog)}>
        {label}
      </Button>
    );
  const save = (file: (typeof EXPORTS)[number][0] | "document", name: string = file) =>
    reporting(() => download(api.open(`/v1/rounds/{round_id}/${file}`, { path }), name));
  return (
    <Menu label="More">
      {opener("Hours, fleet and rules", <EditRound day={day} />)}
      {opener("Save as a kind of day", <SaveTemplate round={day.round} />)}
      {opener("Add a booking with all fields", <AddBooking store={store} />)}
      {mayBook.value && <Button onClick={() => openDialog(<CountDenial day={day} />)}>Count a denial</Button>}
      <Button onClick={() => go(links.roundReport(day.round.id))}>Report</Button>
      {EXPORTS.map(([file, label]) => (
        <Button disabled={!day.plan} onClick={save(file)}>
          {label}
        </Button>
      ))}
      <Button onClick={save("document", "round.json")}>Round file (JSON)</Button>
      {opener("Erase round", <EraseRound day={day} />, "danger")}
    </Menu>
  );
}

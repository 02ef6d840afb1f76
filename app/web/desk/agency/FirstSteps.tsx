// Leads a new agency to its first plan. What is done is read from the service, so anyone can go on from there.

import type { VNode } from "preact";
import { counted, joined } from "../../shared/format";
import { bookRide } from "../booking/bookRide";
import { EditWeek, readForEdit } from "../calendar/edits";
import { links } from "../core/address";
import { useLive } from "../core/live";
import { api, isAtLeast } from "../core/session";
import { agency, spokenDate } from "../days/agency";
import { readFleet } from "../fleet/fleet";
import { EditDriver, EditVehicle } from "../fleet/records";
import { addTemplate, editTemplate } from "../setup/templates";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Loading } from "../ui/parts";
import { reporting } from "../ui/toast";
import { UploadTrips } from "../uploads/kinds";

const PAUSE_MS = 3000;

interface Step {
  title: string;
  advice: string;
  /** What has been done, once it has. */
  done: string | false | undefined;
  /** The first is the one to take. There are none while an earlier step is needed. */
  actions: Action[] | false | undefined;
}
type Action = [label: string, linkOrRun: string | (() => unknown)];

async function readProgress(signal: AbortSignal) {
  const [days, map, fleet, kinds] = await Promise.all([
    api.get("/v1/days", { signal }),
    api.get("/v1/map", { signal }),
    readFleet(signal),
    api.get("/v1/templates", { signal }),
  ]);
  // The booking form needs the calendar that has just been saved.
  agency.value = days;
  return { days, map, fleet, kinds: kinds.items.map(({ name }) => name) };
}

function stepsOf(
  { days, map, fleet, kinds }: Awaited<ReturnType<typeof readProgress>>,
  onSaved: () => void,
): Step[] {
  const { vans, drivers } = fleet;
  const [kind] = kinds;
  const open = days.items.filter((day) => day.bookable);
  const booked = days.items.find((day) => day.trips > 0);
  const opening = (dialog: VNode) => () => openDialog(dialog);
  const editWeek = async () => {
    const suggested = days.has_calendar ? undefined : kind;
    openDialog(<EditWeek {...(await readForEdit(onSaved))} suggested={suggested} />);
  };
  const hasMap = map.roads !== "none";
  return [
    {
      title: "Map",
      advice:
        "One file gives you streets, addresses and driving times. You can go on without it, with coordinates and straight lines.",
      done: hasMap && (map.map?.name ?? "An outside road server"),
      actions: [
        [
          map.adding?.state === "preparing" ? "See how far it is" : hasMap ? "See the map" : "Add a map",
          links.agency("map"),
        ],
      ],
    },
    {
      title: "Depot and vans",
      advice: "Say where each van starts, and what it seats. The next van begins as a copy of the last.",
      done:
        vans.length > 0 &&
        joined([counted(vans.length, "van"), drivers.length && counted(drivers.length, "driver")]),
      actions: [
        ["Add a van", opening(<EditVehicle like={vans.at(-1)} onSaved={onSaved} />)],
        ["Add a driver", opening(<EditDriver onSaved={onSaved} />)],
      ],
    },
    {
      title: "Shifts",
      advice: "Describe a usual day: its hours, and who drives which van from when until when.",
      done: kind && joined(kinds),
      actions: kind
        ? [["Edit the shifts", () => editTemplate(kind, onSaved)]]
        : vans.length > 0 && [["Describe a usual day", () => addTemplate(undefined, onSaved)]],
    },
    {
      title: "Days of service",
      advice: "Choose the weekdays on which you run. Each of them is then planned by itself.",
      done: open.length > 0 && `${counted(open.length, "day")} open for bookings`,
      actions: kinds.length > 0 && [["Choose the weekdays", editWeek]],
    },
    {
      title: "Bookings",
      advice: "Book a ride as you would for a caller, or upload the bookings that you have.",
      done: booked && `The first are for ${spokenDate(booked.date)}`,
      actions: open.length > 0 && [
        ["Book a first ride", () => bookRide()],
        ["Upload bookings", opening(<UploadTrips onDone={onSaved} />)],
      ],
    },
    {
      title: "The plan",
      advice: "See who rides in which van, and print the drivers' manifests.",
      done: false,
      actions: booked && [["See the plan", links.day(booked.date)]],
    },
  ];
}

export function FirstSteps() {
  const [progress, reload] = useLive(readProgress, [], () => PAUSE_MS);
  if (!progress) return <Loading />;
  const steps = stepsOf(progress, reload);
  // Whoever has gone past a step has chosen to leave it out.
  const next = steps.findLastIndex((step) => step.done) + 1;
  return (
    <>
      <ol class="card first-steps">
        {steps.map(({ title, advice, done, actions }, i) => (
          <li key={title} aria-current={i === next ? "step" : undefined}>
            <div>
              <h2>
                {title} {done && <Badge tone="good">{done}</Badge>}
              </h2>
              <p class="muted">{advice}</p>
            </div>
            <div class="actions">
              {(actions || []).map((action, j) => (
                <ActionButton key={action[0]} action={action} isNext={i === next && j === 0} />
              ))}
            </div>
          </li>
        ))}
      </ol>
      {isAtLeast("admin") && (
        <p>
          Then <a href={links.agency("staff")}>add your colleagues</a>, so that each signs in by name.
        </p>
      )}
    </>
  );
}

function ActionButton({ action: [label, action], isNext }: { action: Action; isNext: boolean }) {
  const kind = isNext ? "button primary" : "button";
  return typeof action === "string" ? (
    <a class={kind} href={action}>
      {label}
    </a>
  ) : (
    <Button class={kind} onClick={reporting(async () => action())}>
      {label}
    </Button>
  );
}

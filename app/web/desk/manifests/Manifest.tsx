// A driver's manifest, cut into sheets of paper. Each sheet names its vehicle, its date and its page.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { type Clock, type Moment, millis, minutesBetween } from "../../shared/clock";
import {
  clockTime,
  counted,
  crewText,
  dayName,
  distance,
  duration,
  hasPosition,
  joined,
  money,
  needsOf,
  partyOf,
  placeName,
  stopName,
} from "../../shared/format";
import { settings } from "../../shared/settings";
import { type Day, type Place, roundName } from "../day/day";
import { type Parent, Table } from "../ui/parts";
import { type Link, QrCode } from "../vehicles/links";

const COLUMNS = [{ number: "No." }, "Time", "Stop", "Rider", "Place", "Party", { number: "Aboard" }, "Done"];
/** In pixels: what fits between the margins of both A4 and US Letter. */
const SHEET_HEIGHT = 930;

type Run = Output<"VehicleRun">;

interface Props {
  day: Day;
  /** All that a sheet says comes from here, so that it is what its version stands for. */
  run: Run;
  /** When the run was read. */
  at: string;
  link?: Link;
}

/** It is first drawn as one long sheet, whose rows are then measured. */
export function Manifest(props: Props) {
  const { day, run, link } = props;
  const article = useRef<HTMLElement>(null);
  const rows = useMemo(() => rowsOf(day, run), [run, link, settings.value]);
  const [cut, setCut] = useState<{ rows: unknown; starts: number[] }>();
  const starts = cut?.rows === rows ? cut.starts : [0];
  useLayoutEffect(() => setCut({ rows, starts: firstRows(article.current as HTMLElement) }), [rows]);
  return (
    <article ref={article} class={cut?.rows === rows ? "manifest cut" : "manifest"}>
      {starts.map((start, page) => (
        <Sheet {...props} page={`Page ${page + 1} of ${starts.length}`}>
          {rows.slice(start, starts[page + 1])}
        </Sheet>
      ))}
    </article>
  );
}

/** The first row of each page. A sheet is as wide on the screen as on paper. */
function firstRows(article: HTMLElement) {
  const top = (part: string) => article.querySelector(part)?.getBoundingClientRect().top ?? 0;
  const room = SHEET_HEIGHT - (top("tbody") - top("header"));
  const starts: number[] = [];
  let left = 0;
  article.querySelectorAll("tbody tr").forEach((row, i) => {
    const { height } = row.getBoundingClientRect();
    if (height > left) {
      starts.push(i);
      left = room;
    }
    left -= height;
  });
  return starts;
}

const Sheet = ({
  day: { round, plan, clock },
  run,
  at,
  link,
  page,
  children,
}: Props & Parent & { page: string }) => (
  <div class="sheet card">
    <header>
      <h2>{joined([run.vehicle, run.crew && crewText(run.crew)], ": ")}</h2>
      <b>
        {clock.date} · {page}
      </b>
    </header>
    <p>
      <b>
        Version {run.version}, as of {dayName(clock.dateOf(at))} {clockTime(clock.timeOfDay(at))}
      </b>
      {" · "}
      {[roundName(round), round.timezone, counted(run.stops.length, "stop"), distance(run.km, 1)].join(" · ")}
    </p>
    {(plan?.stale || plan?.provisional) && (
      <p class="advice warn">Not final: the round has changed, or is still being solved.</p>
    )}
    {link && (
      <div class="driver-link">
        <QrCode link={link} vehicle={run.vehicle} />
        <p>
          <b>Scan for this run on your phone. Keep the code to yourself.</b>
          <a href={link.url} target="_blank" rel="noreferrer">
            {link.url}
          </a>
        </p>
      </div>
    )}
    <Table columns={COLUMNS}>{children}</Table>
  </div>
);

function rowsOf({ clock, trips }: Day, run: Run) {
  const plain = (what: ComponentChildren, time: Moment | null, more: ComponentChildren) => (
    <tr>
      <td />
      <td>
        <b>{time && clock.time(time)}</b>
      </td>
      <td colSpan={2}>{what}</td>
      <td colSpan={4}>{more}</td>
    </tr>
  );
  const breaksAfter = (stops: number) =>
    run.breaks
      .filter(({ after }) => after === stops)
      .map(({ start_time: start, end_time: end }) =>
        plain(
          <strong>Break</strong>,
          start,
          `${duration(minutesBetween(millis(start), millis(end)))}, until ${clock.time(end)}`,
        ),
      );
  let aboard = 0;
  return [
    plain("Leave the depot", run.start_time, run.depot && <Where place={run.depot} />),
    ...breaksAfter(0),
    ...run.stops.flatMap((stop, i) => {
      aboard += (stop.kind === "pickup" ? 1 : -1) * (stop.seats + stop.wheelchairs);
      const overdue = trips.get(stop.request)?.[stop.kind]?.overdue;
      return [<StopRow number={i + 1} {...{ stop, clock, aboard, overdue }} />, ...breaksAfter(i + 1)];
    }),
    plain("Back at the depot", run.end_time, <Where place={run.home} />),
  ];
}

function StopRow(props: {
  stop: Run["stops"][number];
  clock: Clock;
  number: number;
  aboard: number;
  overdue?: boolean;
}) {
  const { stop, clock } = props;
  const { kind, rider, earliest, latest } = stop;
  return (
    <tr>
      <td class="number">{props.number}</td>
      <td>
        <b>{clock.time(stop.time)}</b>
        <small>
          {stop.promised && "promised "}
          <span class="whole">{(earliest || latest) && clock.span(earliest, latest)}</span>
        </small>
      </td>
      <td>
        <i class={`swatch ${kind}`} />
        {stopName(kind)}
        <small>{props.overdue ? "overdue" : stop.state !== "planned" && stop.state}</small>
      </td>
      <td>
        {rider?.name ?? stop.rider_id ?? stop.request}
        <small>{rider?.phone ?? (stop.rider_id && stop.request)}</small>
        <em>{joined([stop.fare && `Collect ${money(stop.fare, 2)}`, rider?.notes, stop.notes], " · ")}</em>
      </td>
      <td>
        <Where place={stop.place} />
      </td>
      <td>
        {partyOf(stop.seats, stop.wheelchairs)}
        <small>{needsOf(stop)}</small>
      </td>
      <td class="number">{props.aboard}</td>
      <td>
        <i class="tick-box">{stop.state === "reported" && "✓"}</i>
      </td>
    </tr>
  );
}

const Where = ({ place }: { place: Place }) => (
  <>
    {placeName(place)}
    {place.label && hasPosition(place) && (
      <small>
        {place.lat}, {place.lon}
      </small>
    )}
  </>
);

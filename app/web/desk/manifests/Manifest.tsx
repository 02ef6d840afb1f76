// A driver's manifest, cut into sheets of paper. Each sheet names its vehicle, its date and its page.

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Clock, minutesBetween } from "../../shared/clock";
import {
  counted,
  distance,
  duration,
  hasPosition,
  needsOf,
  partyOf,
  placeName,
  stopName,
} from "../../shared/format";
import { settings } from "../../shared/settings";
import { type Day, isPromised, type Place, type Route, roundName, type Stop } from "../day/day";
import { stopState } from "../day/marks";
import { type Parent, Table } from "../ui/parts";
import { type Link, QrCode } from "../vehicles/links";

const COLUMNS = [{ number: "No." }, "Time", "Stop", "Rider", "Place", "Party", { number: "Aboard" }, "Done"];
/** In pixels: what fits between the margins of both A4 and US Letter. */
const SHEET_HEIGHT = 930;

interface Props {
  day: Day;
  route: Route;
  link?: Link;
}

/** It is first drawn as one long sheet, whose rows are then measured. */
export function Manifest(props: Props) {
  const { day, route, link } = props;
  const article = useRef<HTMLElement>(null);
  const rows = useMemo(() => rowsOf(day.clock, route), [route, link, settings.value]);
  const [cut, setCut] = useState<{ rows: unknown; starts: number[] }>();
  const starts = cut?.rows === rows ? cut.starts : [0];
  useLayoutEffect(() => setCut({ rows, starts: firstRows(article.current as HTMLElement) }), [rows]);
  return (
    <article ref={article} class="manifest">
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
  route,
  link,
  page,
  children,
}: Props & Parent & { page: string }) => (
  <div class="sheet card">
    <header>
      <h2>{route.name}</h2>
      <b>
        {clock.date} · {page}
      </b>
    </header>
    <p>
      {[roundName(round), round.timezone, counted(route.stops.length, "stop"), distance(route.km, 1)].join(
        " · ",
      )}
    </p>
    {(plan?.stale || plan?.provisional) && (
      <p class="advice warn">Not final: the round has changed, or is still being solved.</p>
    )}
    {link && (
      <div class="driver-link">
        <QrCode link={link} vehicle={route.name} />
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

function rowsOf(clock: Clock, route: Route) {
  const plain = (what: ComponentChildren, time: number, more: ComponentChildren) => (
    <tr>
      <td />
      <td>
        <b>{clock.time(time)}</b>
      </td>
      <td colSpan={2}>{what}</td>
      <td colSpan={4}>{more}</td>
    </tr>
  );
  return [
    plain("Leave the depot", route.start, <Where place={route.depots[0]} />),
    ...route.stops.flatMap((stop) => [
      <StopRow stop={stop} clock={clock} />,
      ...stop.breaksAfter.map(({ start, end }) =>
        plain(
          <strong>Break</strong>,
          start,
          `${duration(minutesBetween(start, end))}, until ${clock.time(end)}`,
        ),
      ),
    ]),
    plain("Back at the depot", route.end, <Where place={route.depots[1]} />),
  ];
}

function StopRow({ stop, clock }: { stop: Stop; clock: Clock }) {
  const {
    kind,
    place,
    trip: { id, name, request, rider },
  } = stop;
  return (
    <tr>
      <td class="number">{stop.number}</td>
      <td>
        <b>{clock.time(stop.time)}</b>
        <small>
          {kind === "pickup" && isPromised(request) ? (
            <>
              promised <span class="whole">{clock.span(request.promised_from, request.promised_until)}</span>
            </>
          ) : (
            (place.earliest || place.latest) && clock.span(place.earliest, place.latest)
          )}
        </small>
      </td>
      <td>
        <i class={`swatch ${kind}`} />
        {stopName(kind)}
        <small>{stopState(stop)}</small>
      </td>
      <td>
        {name}
        <small>{rider?.phone ?? (request.rider_id && id)}</small>
        <em>{rider?.notes}</em>
      </td>
      <td>
        <Where place={place} />
      </td>
      <td>
        {partyOf(request.load.booked, request.wheelchairs)}
        <small>{needsOf(request)}</small>
      </td>
      <td class="number">{stop.aboard}</td>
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

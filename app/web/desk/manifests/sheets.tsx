// What each driver holds, on paper and on the phone, and what of it is no longer right.

import type { Output } from "../../shared/api";
import { capitalized, clockTime, counted, dayName, joined, NONE } from "../../shared/format";
import { links } from "../core/address";
import { useLive } from "../core/live";
import { api, mayEdit } from "../core/session";
import type { Day } from "../day/day";
import { useTrips } from "../trips/lists";
import { riderOf } from "../trips/stored";
import { Badge, Button, Table } from "../ui/parts";
import { reporting } from "../ui/toast";

type Held = Output<"RunSheets">;
type Change = Output<"RunChange">;
type NameOf = (request: string) => string | undefined;

interface Props {
  day: Day;
  sheets: Held[];
  reload: () => void;
}

/** A colleague's printing, a driver's tap and a rider's new phone do not change the round. */
const EVERY_MS = 10_000;
const MOST_NAMED = 4;
const MOST_CANCELLED = 200;
const VOID = {
  no_run: "it has no run any more",
  out_of_service: "it is out of service",
  left_fleet: "it has left the fleet",
  closed: "the day is closed",
};
const CHANGES: Record<Change["kind"], string> = {
  added: "added",
  removed: "taken off",
  rider: "new name",
  place: "new place",
  party: "new party",
  needs: "new needs",
  notes: "new notes",
  phone: "new phone",
  time: "new time",
  order: "stops in a new order",
  break: "a break has changed",
  depot: "a new start or depot",
  out_of_service: "out of service",
  in_service: "back in service",
  van: "another van",
  driver: "another driver",
};
const STATES = {
  current: ["good", "Current"],
  out_of_date: ["warn", "Out of date"],
  void: ["bad", "Void"],
  collected: ["plain", "Collected"],
} as const;

export function useSheets(day: Day) {
  const read = (signal: AbortSignal) => api.get("/v1/rounds/{round_id}/sheets", { path: day.path, signal });
  const [sheets, reload] = useLive(read, [day], () => EVERY_MS);
  return [sheets?.items ?? [], reload] as const;
}

const isVoid = ({ sheet }: Held) => sheet?.state === "void";
const isUnseen = ({ phone }: Held) => phone?.current === false;
export const wantsAttention = (held: Held) => held.to_print || isVoid(held) || isUnseen(held);

/** In a line, for the day's page. */
export function SheetWarnings({ day, sheets }: Omit<Props, "reload">) {
  const warning = (words: string, noun: string, items: Held[], only = false) => {
    const names = items.map(({ vehicle }) => vehicle);
    return (
      names.length > 0 && (
        <>
          <a href={links.manifests(day.round.id, only ? names : [])}>
            {words}: {names.length > MOST_NAMED ? counted(names.length, noun) : names.join(", ")}
          </a>{" "}
        </>
      )
    );
  };
  return (
    <>
      {warning(
        "Print again",
        "manifest",
        sheets.filter(({ to_print }) => to_print),
        true,
      )}
      {warning("Void, to collect", "sheet", sheets.filter(isVoid))}
      {warning("The driver has not seen this change", "van", sheets.filter(isUnseen))}
    </>
  );
}

/** It folds away while all is well. */
export function SheetList({ sheets, ...props }: Props) {
  const { round, trips } = props.day;
  const [cancelled] = useTrips(
    { round_id: round.id, state: ["cancelled"], limit: MOST_CANCELLED },
    props.day,
  );
  const gone = new Map(cancelled?.map((trip) => [trip.request_id, riderOf(trip)]));
  const nameOf = (request: string) => trips.get(request)?.name ?? gone.get(request);
  if (!sheets.some(({ sheet, phone }) => sheet || phone)) return null;
  const wanting = sheets.filter(wantsAttention);
  return (
    <details class="card held-sheets" open={wanting.length > 0}>
      <summary>
        What the drivers hold:{" "}
        {wanting.length ? `${counted(wanting.length, "run")} to see to` : "all is current"}
      </summary>
      <Table columns={["Vehicle", "Sheet", "Phone"]} aria-label="What the drivers hold">
        {[...wanting, ...sheets.filter((held) => !wantsAttention(held))].map((held) => (
          <HeldRow key={held.vehicle} held={held} nameOf={nameOf} {...props} />
        ))}
      </Table>
    </details>
  );
}

function HeldRow({ held, day, reload, nameOf }: Omit<Props, "sheets"> & { held: Held; nameOf: NameOf }) {
  const { vehicle, sheet, phone } = held;
  const { clock } = day;
  const when = (at: string) =>
    joined(
      [
        clock.dateOf(at) !== clock.dateOf(Date.now()) && dayName(clock.dateOf(at)),
        clockTime(clock.timeOfDay(at)),
      ],
      " ",
    );
  async function collect() {
    await api.post("/v1/rounds/{round_id}/vehicles/{vehicle}/sheet/collect", {
      path: { ...day.path, vehicle },
    });
    reload();
  }
  return (
    <tr>
      <td>
        <b>{vehicle}</b>
        <small>{held.void && capitalized(VOID[held.void])}</small>
        {mayEdit.value && held.void && wantsAttention(held) && (
          <Button onClick={reporting(collect)}>
            {isVoid(held) ? "Mark as collected" : "The driver knows"}
          </Button>
        )}
      </td>
      <td>
        {sheet ? (
          <>
            <Badge tone={STATES[sheet.state][0]}>{STATES[sheet.state][1]}</Badge>{" "}
            {changeList(nameOf, sheet.changes)}
            <small>
              Version {sheet.version}, printed {when(sheet.at)} by {sheet.by}
              {sheet.collected_at && `. Collected ${when(sheet.collected_at)} by ${sheet.collected_by}`}
            </small>
          </>
        ) : (
          <Badge tone={held.to_print ? "warn" : "plain"}>Not printed</Badge>
        )}
      </td>
      <td>
        {phone ? (
          <>
            <Badge tone={phone.current ? "good" : "warn"}>
              {phone.current ? "Seen" : "The driver has not seen this change"}
            </Badge>{" "}
            {changeList(nameOf, phone.changes)}
            <small>
              Version {phone.version}, seen {when(phone.at)}
            </small>
          </>
        ) : (
          NONE
        )}
      </td>
    </tr>
  );
}

/** A line for each kind of change, with its riders. One who has moved to another day is only counted. */
const changeList = (nameOf: NameOf, changes: Change[]) =>
  [...Map.groupBy(changes, ({ kind }) => kind)].map(([kind, alike]) => {
    const riders = alike.flatMap(({ request }) => request ?? []);
    const names = riders.flatMap((request) => nameOf(request) ?? []).slice(0, MOST_NAMED);
    const others = riders.length - names.length;
    const who = joined([...names, others && counted(others, names.length ? "more rider" : "rider")]);
    return <div>{joined([capitalized(CHANGES[kind]), who], ": ")}</div>;
  });

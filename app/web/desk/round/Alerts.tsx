// What needs attention: one line for each vehicle, or rider without one, the worst first.

import { counted, number } from "../../shared/format";
import { SelectLink } from "../day/marks";
import type { OnRound } from "../day/store";
import { TONES, type Trouble } from "../day/troubles";
import { Fold } from "../ui/parts";

const MOST_LISTED = 12;

/** With how many more of its vehicle's troubles are alike. */
type Alert = Trouble & { alike: number };

export function Alerts({ store }: OnRound) {
  const groups = Map.groupBy(store.troubles, ({ request, vehicle, kind }) => vehicle ?? `${kind} ${request}`);
  const alerts = [...groups.values()].flatMap(([worst, ...others]) =>
    worst ? { ...worst, alike: others.filter(({ kind }) => kind === worst.kind).length } : [],
  );
  // A good plan uses its windows to the full, so most vehicles always have a stop that is tight.
  const urgent = alerts.filter(({ kind }) => TONES[kind] !== "plain");
  const list = (name: string, items: Alert[]) => (
    <ul class="concerns" aria-label={name}>
      {items.map((alert) => (
        <AlertLine store={store} alert={alert} />
      ))}
    </ul>
  );
  const folded = (name: string, items: Alert[]) =>
    items.length > 0 && <Fold summary={`${name} (${number(items.length)})`}>{list(name, items)}</Fold>;
  return (
    <>
      {urgent.length > 0 && <h3>Needs attention ({number(urgent.length)})</h3>}
      {urgent.length > 0 && list("Alerts", urgent.slice(0, MOST_LISTED))}
      {folded("Others", urgent.slice(MOST_LISTED))}
      {folded(
        "Little time to spare",
        alerts.filter(({ kind }) => kind === "tight"),
      )}
      {folded(
        "Too late to mend",
        alerts.filter(({ kind }) => kind === "past"),
      )}
    </>
  );
}

function AlertLine({ store, alert }: OnRound & { alert: Alert }) {
  const {
    vehicle,
    kind,
    line: [before, after],
    alike,
  } = alert;
  const trip = store.day.trips.get(alert.request ?? "");
  const rider = trip && (
    <SelectLink store={store} to={{ request: trip.id }}>
      {trip.name}
    </SelectLink>
  );
  const phone = TONES[kind] === "bad" && trip?.rider?.phone;
  return (
    <li class={TONES[kind]}>
      {vehicle ? (
        <SelectLink store={store} to={{ vehicle }}>
          {vehicle}
        </SelectLink>
      ) : (
        rider
      )}{" "}
      {before}
      {after && rider}
      {after}
      {phone && ` Phone ${phone}.`}
      {alike > 0 && ` And ${counted(alike, "more rider")}.`}
    </li>
  );
}

// The search for riders and trips, on every page.

import { useRef, useState } from "preact/hooks";
import { addDays } from "../../shared/clock";
import { capitalized, joined, placeName } from "../../shared/format";
import { go, links } from "../core/address";
import { api, mayBook } from "../core/session";
import { useShortcuts } from "../core/shortcuts";
import { spokenDate, today } from "../days/agency";
import { Combobox, type Matches, type Option } from "../forms/Combobox";
import { journeyOf, pickupOf, riderOf, showTrip, stateOf } from "../trips/stored";

const [FEW, MANY] = [5, 50];

export function Search() {
  const [text, setText] = useState("");
  const box = useRef<HTMLDivElement>(null);
  const input = () => box.current?.querySelector("input");
  useShortcuts({ "/": () => input()?.select() });

  function leave() {
    setText("");
    document.querySelector("main")?.focus();
  }

  return (
    <div
      id="search"
      role="search"
      ref={box}
      onKeyDown={(e) => e.key === "Escape" && !e.defaultPrevented && leave()}
    >
      <Combobox
        label="Search riders and trips"
        name="q"
        placeholder="Search riders and trips ( / )"
        text={text}
        onText={setText}
        search={(q) => find(q, FEW, leave)}
      />
    </div>
  );
}

/** Riders first, then the trips that are coming, then the latest of those that are past. */
async function find(q: string, limit: number, leave: () => void): Promise<Matches> {
  if (!q) return { options: [] };
  const [riders, coming, past] = await Promise.all([
    mayBook.value ? api.get("/v1/riders", { query: { q, limit } }) : { items: [], next: null },
    api.get("/v1/trips", { query: { q, limit, from: today() } }),
    api.get("/v1/trips", { query: { q, limit, until: addDays(today(), -1), order: "desc" } }),
  ]);
  const option = (label: string, notes: unknown[], open: () => void): Option => ({
    label,
    note: joined(notes, " · "),
    pick() {
      leave();
      return void open();
    },
  });
  const trips = [...coming.items, ...past.items];
  const options = [
    ...riders.items.map(({ id, name, phone, home }) =>
      option(name, ["Rider", phone, home && placeName(home)], () => go(links.rider(id))),
    ),
    ...trips
      .slice(0, limit)
      .map((trip) =>
        option(
          `${spokenDate(trip.date)}, ${pickupOf(trip)} · ${capitalized(riderOf(trip))}`,
          [stateOf(trip)[0], journeyOf(trip)],
          () => showTrip(trip.id),
        ),
      ),
  ];
  if (!options.length)
    return { options, message: "No rider or trip matches. Try a name, phone, address or id." };
  const more = joined(
    [riders.next && "riders", (coming.next || past.next || trips.length > limit) && "trips"],
    " and ",
  );
  if (!more) return { options };
  const showMore = { label: "Show more", pick: () => find(q, MANY, leave) };
  return {
    options: limit < MANY ? [...options, showMore] : options,
    message: `More ${more} match. Type more to narrow them down.`,
  };
}

// The riders in order of time, with search and filters. Only the rows in sight are drawn.

import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { counted, NONE, number, placeName } from "../../shared/format";
import { beside, clamp } from "../core/numbers";
import type { Trip } from "../day/day";
import { LateMark, TripBadge, VehicleTag } from "../day/marks";
import type { OnRound } from "../day/store";
import { unservedText } from "../messages/reasons";
import { dragRider } from "../trips/drag";
import { Button, Empty } from "../ui/parts";

const ROW_HEIGHT = 46;
const ROWS_DRAWN = 50;
const HINT = "Filter by rider, place or van";
const FILTERS = {
  All: () => true,
  Unserved: (trip) => trip.state === "unserved",
  Overdue: (trip) => trip.overdue,
  "Will call": (trip) => trip.state === "will_call",
  Late: (trip) => trip.lateMin > 0,
  "Not planned": (trip) => trip.state === "pending",
} satisfies Record<string, (trip: Trip) => boolean>;
const KEY_STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 10,
  PageUp: -10,
  End: Number.POSITIVE_INFINITY,
  Home: Number.NEGATIVE_INFINITY,
};

type Filter = keyof typeof FILTERS;

export function RiderList({ store }: OnRound) {
  const { day } = store;
  const [search, setSearch] = useState("");
  const [filter, setFilter] = useState<Filter>("All");
  const [first, setFirst] = useState(0);
  const list = useRef<HTMLDivElement>(null);
  const all = useMemo(() => {
    const trips = [...day.trips.values()].sort((a, b) => (a.time ?? 0) - (b.time ?? 0));
    return trips.map((trip) => ({ trip, text: searchText(trip) }));
  }, [day]);
  const words = plain(search).split(/\s+/);
  const found = all.filter(({ text }) => words.every((word) => text.includes(word))).map(({ trip }) => trip);
  const listed = found.filter(FILTERS[filter]);
  const selected = store.trip ? listed.indexOf(store.trip) : -1;

  const onScroll = () => setFirst(Math.max(0, Math.floor((list.current?.scrollTop ?? 0) / ROW_HEIGHT) - 10));
  function scrollTo(top: number) {
    list.current?.scrollTo({ top });
    onScroll();
  }

  useLayoutEffect(() => {
    // The whole list opens at the present, just below the latest pickup.
    const present = (filter === "All" && !search && day.present) || 0;
    scrollTo(listed.findLastIndex((trip) => (trip.time ?? 0) < present) * ROW_HEIGHT);
  }, [search, filter, day.plan === null]);
  useLayoutEffect(() => {
    if (selected < 0 || !list.current) return;
    const top = selected * ROW_HEIGHT;
    scrollTo(clamp(list.current.scrollTop, top + ROW_HEIGHT - list.current.clientHeight, top));
  }, [store.trip?.id]);

  function step(event: KeyboardEvent) {
    const places = KEY_STEPS[event.key];
    if (!places) return;
    event.preventDefault();
    store.select({ request: beside(listed, store.trip, places)?.id });
  }

  function leaveSearch(event: KeyboardEvent) {
    if (!listed[0] || (event.key !== "Enter" && event.key !== "ArrowDown")) return;
    event.preventDefault();
    list.current?.focus();
    store.select({ request: listed[0].id });
  }

  return (
    <section class="riders card" aria-label="Riders">
      <div class="finder">
        <input
          type="search"
          placeholder={HINT}
          aria-label={HINT}
          onInput={(event) => setSearch(event.currentTarget.value)}
          onKeyDown={leaveSearch}
        />
        <Filters trips={found} chosen={filter} onChoose={setFilter} />
      </div>
      <div role="status">
        {listed.length ? (
          <p class="unseen">{counted(listed.length, "rider")}</p>
        ) : all.length ? (
          <Empty title="No rider matches" advice="Shorten the search, or choose “All”." />
        ) : (
          <Empty title="No bookings yet" advice="Riders appear here once their bookings are added." />
        )}
      </div>
      <div
        ref={list}
        class="list"
        role="listbox"
        aria-label="Riders"
        aria-activedescendant={
          selected >= first && selected < first + ROWS_DRAWN ? `rider-${selected}` : undefined
        }
        tabIndex={0}
        hidden={!listed.length}
        onScroll={onScroll}
        onKeyDown={step}
      >
        <div
          class="rows"
          style={{ "--row-height": `${ROW_HEIGHT}px`, height: `${listed.length * ROW_HEIGHT}px` }}
        >
          {listed.slice(first, first + ROWS_DRAWN).map((trip, i) => (
            <Row key={trip.id} store={store} trip={trip} index={first + i} count={listed.length} />
          ))}
        </div>
      </div>
    </section>
  );
}

function Filters({
  trips,
  chosen,
  onChoose,
}: {
  trips: Trip[];
  chosen: Filter;
  onChoose: (name: Filter) => void;
}) {
  return (
    <div class="filters" role="group" aria-label="Show">
      {(Object.keys(FILTERS) as Filter[]).map((name) => {
        const count = trips.filter(FILTERS[name]).length;
        return (
          (count > 0 || name === chosen || name === "All") && (
            <Button key={name} aria-pressed={name === chosen} onClick={() => onChoose(name)}>
              {name} <b>{number(count)}</b>
            </Button>
          )
        );
      })}
    </div>
  );
}

function Row({ store, trip, index, count }: OnRound & { trip: Trip; index: number; count: number }) {
  const { day } = store;
  const { request, route, time } = trip;
  const journey = `${placeName(request.pickup)} → ${placeName(request.dropoff)}`;
  return (
    <div
      id={`rider-${index}`}
      class={route && route === store.route ? "row on-route" : "row"}
      style={{ "--index": index, "--colour": route?.colour }}
      role="option"
      aria-selected={trip === store.trip}
      aria-posinset={index + 1}
      aria-setsize={count}
      onClick={() => store.select({ request: trip.id })}
      onPointerDown={(event) => dragRider(event, day, trip)}
    >
      <time class={trip.pickup ? undefined : "muted"}>{time ? day.clock.time(time) : NONE}</time>
      <div>
        <b>{trip.name}</b>
        {route ? <VehicleTag vehicle={route} /> : <TripBadge trip={trip} />}
      </div>
      <div class="muted">
        <span>{trip.state === "unserved" ? unservedText(day, trip) : journey}</span>
        {route && <TripBadge trip={trip} />}
        <LateMark minutes={trip.lateMin} />
      </div>
    </div>
  );
}

const plain = (text: string) =>
  text
    .normalize("NFD")
    .replace(/\p{Diacritic}/gu, "")
    .toLowerCase();

const searchText = ({ id, name, rider, request, route }: Trip) =>
  plain(
    [name, rider?.phone, request.rider_id, id, request.pickup.label, request.dropoff.label, route?.name].join(
      " ",
    ),
  );

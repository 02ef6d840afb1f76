// One round: its figures, and four views of its plan that share a selection.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { joined } from "../../shared/format";
import { settings } from "../../shared/settings";
import { bookRide } from "../booking/PhoneBooking";
import { useTitle } from "../core/address";
import { useWindowEvent } from "../core/live";
import { mayEdit } from "../core/session";
import { roundName } from "../day/day";
import { useRound } from "../day/feed";
import type { OnRound, RoundStore } from "../day/store";
import { MapPanel } from "../map/MapPanel";
import { TimelinePanel } from "../timeline/TimelinePanel";
import { MoveRider, mayMove } from "../trips/MoveRider";
import { TripDetails } from "../trips/TripDetails";
import { openDialog } from "../ui/dialogs";
import { Button, Loading } from "../ui/parts";
import { VehicleDetails } from "../vehicles/VehicleDetails";
import { Advice } from "./Advice";
import { Changes } from "./Changes";
import { Figures } from "./Figures";
import { Overview } from "./Overview";
import { RiderList } from "./RiderList";
import { Toolbar } from "./Toolbar";

/** Its timeline is short, and leaves the map more room. */
const SMALL_FLEET = 5;

export function RoundPage({ id }: { id: string }) {
  const store = useRound(id);
  return store ? <Views store={store} /> : <Loading />;
}

function Views({ store }: OnRound) {
  const [large, setLarge] = useState<string | null>(null);
  useTitle(roundName(store.day.round));
  useWindowEvent("keydown", (event) => shortcut(event, store));
  const enlarge = (view: string) => (
    <Button
      class="enlarge"
      aria-label={`Enlarge the ${view}`}
      aria-pressed={large === view}
      onClick={() => setLarge(large === view ? null : view)}
    >
      Enlarge
    </Button>
  );
  return (
    <div
      class={joined(
        ["round", large && `large-${large}`, store.day.fleet.size <= SMALL_FLEET && "small-fleet"],
        " ",
      )}
    >
      <Toolbar store={store} />
      <Figures store={store} />
      <div class="news">
        <Advice store={store} />
        <Changes store={store} />
      </div>
      <RiderList store={store} />
      <MapPanel key={settings.value.distance_unit} store={store}>
        {enlarge("map")}
      </MapPanel>
      <Details store={store} />
      <TimelinePanel store={store}>{enlarge("timeline")}</TimelinePanel>
    </div>
  );
}

/** Says more about whatever is selected, or else about the round. */
function Details({ store }: OnRound) {
  const { trip, vehicle } = store;
  const panel = useRef<HTMLElement>(null);
  const hadFocus = panel.current?.contains(document.activeElement);
  useLayoutEffect(() => panel.current?.scrollTo({ top: 0 }), [store.selection.value]);
  // The button that was pressed may be gone, and the keyboard should not start over.
  useLayoutEffect(() => {
    if (hadFocus && document.activeElement === document.body) panel.current?.focus({ preventScroll: true });
  });
  return (
    <section ref={panel} class="details card" aria-label="Details" tabIndex={0}>
      {trip ? (
        <TripDetails store={store} trip={trip} />
      ) : vehicle ? (
        <VehicleDetails key={vehicle.name} store={store} vehicle={vehicle} />
      ) : (
        <Overview store={store} />
      )}
    </section>
  );
}

function shortcut(event: KeyboardEvent, store: RoundStore) {
  const { day, trip } = store;
  const isTyping = document.activeElement?.matches("input, select, textarea");
  if (isTyping || document.querySelector("dialog, :popover-open")) return;
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "Escape") store.select({});
  else if (event.key === "b" && mayEdit.value) bookRide(store);
  else if (event.key === "m" && trip && mayMove(day, trip)) openDialog(<MoveRider day={day} trip={trip} />);
  else if (event.key === "/") document.querySelector<HTMLInputElement>("[type=search]")?.select();
  else return;
  event.preventDefault();
}

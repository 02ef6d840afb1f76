// One round: its figures, and four views of its plan that share a selection.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { dayName, joined } from "../../shared/format";
import { settings } from "../../shared/settings";
import { useTitle } from "../core/address";
import { useShortcuts } from "../core/shortcuts";
import { roundName } from "../day/day";
import { useRound } from "../day/feed";
import { type OnRound, shownRound } from "../day/store";
import { dateOfRound } from "../days/agency";
import { MapPanel } from "../map/MapPanel";
import { TimelinePanel } from "../timeline/TimelinePanel";
import { MoveRider, mayMove } from "../trips/MoveRider";
import { openTrip } from "../trips/stored";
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

interface Props {
  id: string;
  /** Where it is a day of the calendar. */
  date?: string;
  /** The one that is selected at first. */
  request?: string;
}

export function RoundPage({ id, date = dateOfRound(id), request }: Props) {
  const store = useRound(id);
  useLayoutEffect(() => {
    store?.select({ request });
    shownRound.value = store;
    return () => {
      shownRound.value = null;
    };
  }, [store]);
  return store ? <Views store={store} date={date} /> : <Loading />;
}

function Views({ store, date }: OnRound & Pick<Props, "date">) {
  const [large, setLarge] = useState<string | null>(null);
  const { day, trip } = store;
  useTitle(date ? dayName(date) : roundName(day.round));
  useShortcuts({
    Escape: !openTrip.value && (() => store.select({})),
    m: trip && mayMove(day, trip) && (() => openDialog(<MoveRider day={day} trip={trip} />)),
    f: () => document.querySelector<HTMLInputElement>(".finder input")?.select(),
  });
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
      <Toolbar store={store} date={date} />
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
        <TripDetails key={trip.id} store={store} trip={trip} />
      ) : vehicle ? (
        <VehicleDetails key={vehicle.name} store={store} vehicle={vehicle} />
      ) : (
        <Overview store={store} />
      )}
    </section>
  );
}

// The map: every route, with the selected one brought forward.

import type { Feature, LineString } from "geojson";
import * as L from "leaflet";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { hasPosition } from "../../shared/format";
import { links } from "../core/address";
import { sleep, useRepeated } from "../core/live";
import { api, mayEdit } from "../core/session";
import type { Day } from "../day/day";
import type { OnRound } from "../day/store";
import { Button, Empty, Legend, type Parent } from "../ui/parts";
import type { Streets } from "./layers";
import { RoundMap } from "./RoundMap";
import { mapStatus } from "./status";

const POSITIONS_EVERY_MS = 10_000;
const NO_STREETS: Streets = new Map();

/** Its children are further buttons. */
export function MapPanel({ store, children }: OnRound & Parent) {
  const { day } = store;
  const canvas = useRef<HTMLDivElement>(null);
  const map = useRef<RoundMap>(null);
  const streets = useStreets(day);
  const positions = usePositions(day.path);
  const selection = store.selection.value;

  useLayoutEffect(() => {
    map.current = new RoundMap(canvas.current as HTMLElement, store);
    return () => map.current?.remove();
  }, []);
  useLayoutEffect(() => map.current?.showDay(streets), [day, streets]);
  // A booking that was just added is selected before it arrives.
  useLayoutEffect(() => map.current?.reveal(), [selection, store.trip?.id]);
  useLayoutEffect(() => map.current?.showSelection(), [day, streets, selection]);
  useLayoutEffect(() => map.current?.showPositions(positions), [day, positions]);

  const { vehicles, requests } = day.round;
  const hasPlaces =
    vehicles.some((type) => hasPosition(type.start)) || requests.some((r) => hasPosition(r.pickup));
  const planned = day.routes.length > 0;
  return (
    <section class="map card" aria-label="Map">
      <div
        ref={canvas}
        class="canvas"
        role="application"
        aria-label="Map. Arrow keys pan; plus and minus zoom."
      />
      <div class="actions">
        <Button onClick={() => map.current?.showAll()}>Show all</Button>
        {children}
      </div>
      {hasPlaces && <RoughTimes day={day} />}
      <div class="key">
        <Legend
          entries={{
            pickup: planned && "Pickup",
            dropoff: planned && "Drop-off",
            depot: "Depot",
            unserved: day.unserved.length > 0 && "Unserved",
            pending: day.pending.length > 0 && "Not planned",
          }}
        />
      </div>
      {!hasPlaces && (
        <Empty
          title="No map for this round"
          advice="Its places have no coordinates. The timeline shows the plan."
        />
      )}
    </section>
  );
}

function RoughTimes({ day: { round, plan } }: { day: Day }) {
  const [roads, chosen] = [mapStatus.value?.roads, round.travel.source];
  if (!roads || chosen === "matrix" || plan?.travel_source === "osrm") return null;
  if (roads !== "none" && (chosen || !plan)) return null;
  const addMap = mayEdit.value ? <a href={links.agency("map")}>Add a map</a> : "A dispatcher can add a map.";
  return (
    <p class="rough advice warn">
      Driving times are rough: they come from straight lines.{" "}
      {roads === "none" ? addMap : "The next solve uses the roads."}
    </p>
  );
}

/** The straight lines stay while the road server is slow or down. */
function useStreets(day: Day) {
  const [found, setFound] = useState<{ day: Day; streets: Streets }>();
  useEffect(() => {
    if (day.plan?.travel_source !== "osrm") return;
    const outdated = new AbortController();
    readStreets(day, outdated.signal).then(
      (streets) => setFound({ day, streets }),
      () => null,
    );
    return () => outdated.abort();
  }, [day]);
  return found?.day === day ? found.streets : NO_STREETS;
}

async function readStreets({ path }: Day, signal: AbortSignal): Promise<Streets> {
  const reply = await api.open("/v1/rounds/{round_id}/routes.geojson", { path, signal });
  const features: Feature<LineString, { vehicle: string; on_roads?: boolean }>[] = (await reply.json())
    .features;
  return new Map(
    features
      .filter(({ properties }) => properties.on_roads)
      .map(({ properties, geometry }) => [
        properties.vehicle,
        L.GeoJSON.coordsToLatLngs(geometry.coordinates),
      ]),
  );
}

/** A position changes no status, so it is asked for. Through an outage the last ones go on ageing. */
function usePositions(path: Day["path"]) {
  const [positions, setPositions] = useState<Output<"Position">[]>([]);
  const last = useRef({ items: positions, at: 0 });
  useRepeated(async (signal) => {
    const found = await api.get("/v1/rounds/{round_id}/positions", { path, signal }).catch(() => null);
    if (found) last.current = { items: found.items, at: Date.now() };
    const { items, at } = last.current;
    setPositions(
      items.map((position) => ({ ...position, age_s: position.age_s + (Date.now() - at) / 1000 })),
    );
    await sleep(POSITIONS_EVERY_MS, signal);
  }, []);
  return positions;
}

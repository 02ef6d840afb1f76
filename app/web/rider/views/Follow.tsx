// Where the van is: in words, and for whoever asks on a map.

import { useSignal } from "@preact/signals";
import { useEffect, useRef } from "preact/hooks";
import { ApiError, type Input, type Output, ROOT } from "../../shared/api";
import { hasPosition } from "../../shared/format";
import { settings } from "../../shared/settings";
import type * as VanMap from "../map";
import { api, inTime, isOffline, refresh } from "../service";
import type { Trip } from "../stored";
import { distance, time, words } from "../words";
import { Button, Progress, useWork } from "./parts";

const EVERY_MS = 5000;
const KM_A_DEGREE = 111.2;

let tries = 0;

function kmBetween(one: Input<"Point">, other: Input<"Point">) {
  const east = (one.lon - other.lon) * Math.cos((one.lat * Math.PI) / 180);
  return KM_A_DEGREE * Math.hypot(east, one.lat - other.lat);
}

function useVan(trip: Trip) {
  const van = useSignal<Output<"TripVehicle"> | null>(null);
  useEffect(() => {
    let [timer, isShown] = [0, true];
    async function look() {
      try {
        if (document.hidden) return;
        const path = { trip_id: trip.id };
        van.value = await inTime((extras) => api.get("/v1/trips/{trip_id}/vehicle", { path, ...extras }));
        if (van.value.state !== trip.state || isOffline.value) await refresh();
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        // An old position would pass for the present one.
        van.value = van.value && { ...van.value, lat: null, lon: null };
        isOffline.value = error.mayPass;
      } finally {
        if (isShown) timer = setTimeout(look, EVERY_MS);
      }
    }
    look();
    return () => {
      isShown = false;
      clearTimeout(timer);
    };
  }, [trip.id, trip.state]);
  return van.value;
}

export function Follow({ trip }: { trip: Trip }) {
  const [say, work, van] = [words(), useWork(), useVan(trip)];
  const [canvas, map] = [useRef<HTMLElement>(null), useSignal<VanMap.VanMap | null>(null)];
  const isRiding = trip.state === "on_board";
  const goal = isRiding ? trip.dropoff : trip.pickup;
  const at = van && hasPosition(van) ? van : null;

  const showMap = () =>
    work.run(async () => {
      // A browser remembers that an import has failed, so each try needs another address.
      const address = `${ROOT}ride/map.js#${++tries}`;
      const { openMap }: typeof VanMap = await import(address).catch(() =>
        Promise.reject(new ApiError(0, {})),
      );
      if (canvas.current) map.value = await openMap(canvas.current, api, settings.value, say.map);
    });
  useEffect(() => {
    if (hasPosition(goal)) map.value?.show(goal, isRiding ? say.map.goal : say.map.you, at);
  });
  useEffect(() => () => map.value?.close(), []);

  const expected = van?.eta && (isRiding ? say.dueAt : say.vanDue)(time(van.eta));
  return (
    <>
      {/* The distance is outside it, or a screen reader would speak every few seconds. */}
      <p role="status" class="good">
        {van?.arrived_at && !isRiding ? say.vanIsHere : expected}
      </p>
      {van?.vehicle && !isRiding && <p>{say.lookFor(van.van ?? van.vehicle)}</p>}
      {!isRiding && (
        <p>{at && hasPosition(goal) ? say.vanAway(distance(kmBetween(at, goal))) : say.vanUnseen}</p>
      )}
      <section ref={canvas} aria-label={say.map.name} hidden={!map.value} />
      {at && !map.value && <Button onClick={showMap}>{say.showMap}</Button>}
      <Progress work={work} />
    </>
  );
}

// Places as forms handle them.

import type { Input } from "../../shared/api";
import { hasPosition } from "../../shared/format";

export type Point = Input<"Point">;
export type Location = Input<"Location">;

const POSITION = /^\(?\s*([-+−]?\d+(?:\.\d+)?)\s*[,;\s]\s*([-+−]?\d+(?:\.\d+)?)\s*\)?$/;

export const writtenPosition = (place?: Input<"Place"> | null) =>
  place && hasPosition(place) ? `${place.lat}, ${place.lon}` : "";

export function parsePosition(text: string): Point | null {
  const [, first = "?", second = "?"] = text.trim().replaceAll("−", "-").match(POSITION) ?? [];
  const [lat, lon] = [Number(first), Number(second)];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : null;
}

/** A round's places, each once. */
export function placesOf(round: Pick<Input<"Round-Output">, "vehicles" | "requests">): Location[] {
  const stops = (round.requests ?? []).flatMap(({ pickup, dropoff }) => [pickup, dropoff]);
  const places = [...round.vehicles.map((type) => type.start), ...stops]
    .filter(hasPosition)
    .map(({ label, lat, lon }) => ({ label, lat, lon }));
  return [...new Map(places.map((place) => [JSON.stringify(place), place])).values()];
}

// Which manifests are out of date: by what this device printed, or else by who has moved.

import type { Output } from "../../shared/api";
import { MINUTE } from "../../shared/clock";
import { type Day, isPromised, type Route } from "../day/day";

const ITEM = "microtransit.printed";
/** A driver can work from a sheet whose times are out by less than this. */
const TOLERANCE_MIN = 5;
const KEPT_MS = 24 * 60 * MINUTE;

type Sheet = [stop: string, time: number][];
type Printed = Record<string, { end: number; sheets: Record<string, Sheet> }>;
type Move = Partial<Output<"Move">>;

const allPrinted = (): Printed => JSON.parse(localStorage.getItem(ITEM) ?? "{}");

/** The sum tells that a stop has moved, and not where a rider lives. */
const sheetOf = ({ stops }: Route): Sheet =>
  stops.map(({ kind, trip, place, time }) => [
    `${kind} ${trip.id} ${(place.lat ?? 0) + (place.lon ?? 0)}`,
    time,
  ]);

export function notePrinted({ round, clock }: Day, routes: Route[]) {
  const kept = Object.entries(allPrinted()).filter(([, { end }]) => end > Date.now() - KEPT_MS);
  const sheets = {
    ...allPrinted()[round.id]?.sheets,
    ...Object.fromEntries(routes.map((route) => [route.name, sheetOf(route)])),
  };
  localStorage.setItem(
    ITEM,
    JSON.stringify({ ...Object.fromEntries(kept), [round.id]: { end: clock.end, sheets } }),
  );
}

/** The routes whose drivers need a new sheet. */
export function toPrintAgain({ round, routes, present }: Day, moves: Move[]) {
  const printed = allPrinted()[round.id]?.sheets ?? {};
  const shifted = (move: Move) =>
    [move.pickup_shift_min, move.dropoff_shift_min].some((by) => Math.abs(by ?? 0) >= TOLERANCE_MIN);
  const felt = moves.filter((move) => move.from_vehicle !== move.to_vehicle || shifted(move));
  const touched = new Set(felt.flatMap((move) => [move.from_vehicle, move.to_vehicle]));
  const handedOut = Object.keys(printed).length > 0 || round.requests.some(isPromised);
  return routes.filter((route) => {
    const sheet = printed[route.name];
    if (route.outOfService) return false;
    return sheet ? differsAhead(sheet, sheetOf(route), present ?? 0) : handedOut && touched.has(route.name);
  });
}

/** Compares the stops that lie ahead on either sheet. */
function differsAhead(old: Sheet, current: Sheet, present: number) {
  const ahead = new Set([...old, ...current].filter(([, time]) => time > present).map(([stop]) => stop));
  const before = old.filter(([stop]) => ahead.has(stop));
  const after = current.filter(([stop]) => ahead.has(stop));
  const isSame = ([stop, time]: Sheet[number], i: number) =>
    stop === after[i]?.[0] && Math.abs(time - after[i][1]) < TOLERANCE_MIN * MINUTE;
  return before.length !== after.length || !before.every(isSame);
}

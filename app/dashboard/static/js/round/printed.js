// Which manifests are out of date: by what this device printed, or else by who has moved.

import { MINUTE } from "../lib/clock.js";

const ITEM = "microtransit.printed";
/** A driver can work from a sheet whose times are out by less than this. */
const TOLERANCE_MIN = 5;
const KEPT_MS = 24 * 60 * MINUTE;

const allPrinted = () => JSON.parse(localStorage.getItem(ITEM)) ?? {};

const sheetOf = (route) =>
  route?.stops.map(({ kind, request, place, time }) => [
    `${kind} ${request.id} ${place.lat} ${place.lon}`,
    time,
  ]) ?? [];

export function notePrinted({ round, clock }, routes) {
  const kept = Object.entries(allPrinted()).filter(([, { end }]) => end > Date.now() - KEPT_MS);
  const sheets = {
    ...allPrinted()[round.id]?.sheets,
    ...Object.fromEntries(routes.map((route) => [route.vehicle, sheetOf(route)])),
  };
  localStorage.setItem(
    ITEM,
    JSON.stringify({ ...Object.fromEntries(kept), [round.id]: { end: clock.end, sheets } }),
  );
}

/** The routes whose drivers need a new sheet. */
export function toPrintAgain({ round, routes, present }, moves) {
  const printed = allPrinted()[round.id]?.sheets ?? {};
  const shifted = (move) =>
    [move.pickup_shift_min, move.dropoff_shift_min].some((by) => Math.abs(by) >= TOLERANCE_MIN);
  const felt = moves.filter((move) => move.from_vehicle !== move.to_vehicle || shifted(move));
  const touched = new Set(felt.flatMap((move) => [move.from_vehicle, move.to_vehicle]));
  const handedOut =
    Object.keys(printed).length > 0 || round.requests.some((request) => request.promised_until);
  return routes
    .filter((route) => !route.outOfService)
    .filter((route) =>
      route.vehicle in printed
        ? differsAhead(printed[route.vehicle], sheetOf(route), present)
        : handedOut && touched.has(route.vehicle),
    );
}

/** Compares the stops that lie ahead on either sheet. */
function differsAhead(old, current, present) {
  const ahead = new Set([...old, ...current].filter(([, time]) => time > present).map(([stop]) => stop));
  const [before, after] = [old, current].map((sheet) => sheet.filter(([stop]) => ahead.has(stop)));
  const isSame = ([stop, time], i) =>
    stop === after[i][0] && Math.abs(time - after[i][1]) < TOLERANCE_MIN * MINUTE;
  return before.length !== after.length || !before.every(isSame);
}

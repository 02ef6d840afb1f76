// The page's language, and times, dates and places in it.

import { computed } from "@preact/signals";
import type { Input } from "../../shared/api";
import { addDays } from "../../shared/clock";
import { kmPerUnit, placeName } from "../../shared/format";
import { settings } from "../../shared/settings";
import { type Language, stored } from "../stored";
import { today } from "../trips";
import { samePlace } from "../wish";
import { en } from "./en";
import { es } from "./es";

export const language = computed<Language>(
  () => stored.value.language ?? (navigator.language.startsWith("es") ? "es" : "en"),
);

export const words = () => ({ en, es })[language.value];

/** Of "13:05", or of a moment as the service writes it, which is on the agency's clock. */
export function time(text: string) {
  const hour12 = settings.value.clock === "12h";
  const moment = new Date(`2000-01-01T${text.length > 5 ? text.slice(11, 16) : text}:00Z`);
  const clock = hour12 ? { hour12 } : ({ hourCycle: "h23" } as const);
  const shown = moment.toLocaleTimeString(language.value, {
    timeZone: "UTC",
    hour: "numeric",
    minute: "2-digit",
    ...clock,
  });
  return shown.replace(/\s/g, "\u00a0");
}

export const date = (day: string) =>
  new Date(day).toLocaleDateString(language.value, {
    timeZone: "UTC",
    weekday: "long",
    month: "long",
    day: "numeric",
  });

/** For the start of a line. */
export function dayTitle(day: string) {
  const near = { [today()]: words().today, [addDays(today(), 1)]: words().tomorrow }[day];
  const text = near ? `${near}, ${date(day)}` : date(day);
  return text.charAt(0).toUpperCase() + text.slice(1);
}

export const place = (at: Input<"Place">) =>
  samePlace(at, stored.value.rider?.home) ? words().home : placeName(at);

export function distance(km: number) {
  const amount = Math.max(km / kmPerUnit(), 0.1).toLocaleString(language.value, { maximumFractionDigits: 1 });
  return words().units[settings.value.distance_unit](amount);
}

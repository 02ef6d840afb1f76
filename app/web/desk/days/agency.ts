// The agency's today, and the dates that callers may book.

import { signal } from "@preact/signals";
import type { Output } from "../../shared/api";
import { addDays, todayIn } from "../../shared/clock";
import { dayName } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";

export type Agency = Output<"CalendarDays">;

/** As last read. The service says what day it is, since this computer may be in another zone. */
export const agency = signal<Agency | null>(null);

/** Keeps `agency` up to date while the component is shown. */
export function useAgency() {
  useLive(async (signal) => {
    agency.value = await api.get("/v1/days", { signal });
  }, []);
  return agency.value;
}

/** Without a calendar, the agency has no zone of its own. */
export const today = () =>
  agency.value?.has_calendar ? agency.value.today : todayIn(Intl.DateTimeFormat().resolvedOptions().timeZone);

export const openDates = () => agency.value?.items.flatMap((day) => (day.bookable ? day.date : [])) ?? [];

/** Where the round is one of the calendar's coming days. */
export const dateOfRound = (id: string) => agency.value?.items.find((day) => day.round_id === id)?.date;

export const roundOfDate = (date: string | null | undefined) =>
  agency.value?.items.find((day) => day.date === date)?.round_id;

export const nextOpenDate = (after: string) => openDates().find((date) => date > after);

/** "Yesterday", "Today" or "Tomorrow", where the date is one of them. */
export function nearName(date: string) {
  const today = agency.value?.has_calendar && agency.value.today;
  return ["Yesterday", "Today", "Tomorrow"].find((_, i) => today && date === addDays(today, i - 1));
}

/** Such as "Tue 2 Mar". It has the year only where that is not this one. */
export const shortDate = (date: string) =>
  agency.value?.today.startsWith(date.slice(0, 4)) ? dayName(date).slice(0, -5) : dayName(date);

/** Such as "Tomorrow, Tue 2 Mar". */
export const spokenDate = (date: string) => [nearName(date) ?? [], shortDate(date)].flat().join(", ");

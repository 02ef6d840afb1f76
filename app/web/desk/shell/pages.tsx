// Which page each address shows. `links` in core/address.ts writes the addresses.

import type { VNode } from "preact";
import { AgencyPage } from "../agency/AgencyPage";
import { CalendarPage } from "../calendar/CalendarPage";
import { TellPage } from "../calendar/TellPage";
import { mayBook } from "../core/session";
import { DayPage } from "../days/DayPage";
import { TodayPage } from "../days/TodayPage";
import { ManifestsPage } from "../manifests/ManifestsPage";
import { DatesReportPage, RoundReportPage } from "../report/pages";
import { NoShowsPage } from "../riders/NoShowsPage";
import { RiderPage } from "../riders/RiderPage";
import { RidersPage } from "../riders/RidersPage";
import { RoundPage } from "../round/RoundPage";
import { RoundsPage } from "../rounds/RoundsPage";
import { Empty } from "../ui/parts";

export type Section = "today" | "days" | "calendar" | "rounds" | "riders" | "report" | "agency";

export function pageAt(address: string): { section: Section; page: VNode } {
  const [, section, id, view, ...rest] = address.split("/").map(decoded);
  if (section === "riders") return { section, page: forBookers(id ? <RiderPage id={id} /> : <RidersPage />) };
  if (section === "no-shows") return { section: "riders", page: forBookers(<NoShowsPage />) };
  if (section === "agency")
    return { section, page: <AgencyPage path={id} parts={view ? [view, ...rest] : []} /> };
  if (section === "report") return { section, page: <DatesReportPage from={id} until={view ?? id} /> };
  if (section === "days" && id) return { section, page: <DayPage date={id} /> };
  if (section === "calendar")
    return {
      section,
      page: id === "tell" && mayBook.value ? <TellPage date={view} /> : <CalendarPage month={id} />,
    };
  if (section !== "rounds") return { section: "today", page: <TodayPage /> };
  if (!id) return { section, page: <RoundsPage /> };
  if (view === "report") return { section, page: <RoundReportPage id={id} /> };
  if (view === "manifests")
    return { section, page: <ManifestsPage id={id} vehicles={rest.filter(Boolean)} /> };
  return { section, page: <RoundPage id={id} request={rest[0]} /> };
}

function forBookers(page: VNode) {
  if (!mayBook.value)
    return (
      <Empty
        title="Not for viewers"
        advice="Riders' names, phones and homes are for bookers and dispatchers."
      />
    );
  return page;
}

/** A mangled address names nothing, and its page says so. */
function decoded(part: string) {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

// The pages that set up the agency, in the order of their list.

import type { ComponentType } from "preact";
import type { StaffRole } from "../core/session";
import { FleetPage } from "../fleet/FleetPage";
import { MapPage } from "../map/MapPage";
import { SendersPage } from "../senders/SendersPage";
import { StaffPage } from "../staff/StaffPage";
import { PunctualityPage } from "../studies/PunctualityPage";
import { ShiftsPage } from "../studies/ShiftsPage";
import { ProvidersPage } from "../taxis/ProvidersPage";
import { ReferralsPage } from "../taxis/ReferralsPage";
import { ZonesPage } from "../zones/ZonesPage";
import { DrivingTimesPage } from "./DrivingTimesPage";
import { FirstSteps } from "./FirstSteps";

export interface AgencyPart {
  /** After `#/agency/` in its address. */
  path: string;
  title: string;
  /** It is given the parts of the address that follow `path`. The frame shows the title. */
  Page: ComponentType<{ parts: string[] }>;
  /** The least role that is offered it; a dispatcher unless stated. */
  role?: StaffRole;
}

export const AGENCY_PAGES: AgencyPart[] = [
  { path: "start", title: "First steps", Page: FirstSteps },
  { path: "map", title: "Map", Page: MapPage },

  { path: "driving-times", title: "Driving times", Page: DrivingTimesPage },

  { path: "punctuality", title: "Punctuality", Page: PunctualityPage },

  { path: "zones", title: "Zones and hours", Page: ZonesPage },

  { path: "messages", title: "Messages", Page: SendersPage },

  { path: "fleet", title: "Vehicles and drivers", Page: FleetPage },

  { path: "providers", title: "Taxi providers", Page: ProvidersPage },
  { path: "referrals", title: "Taxi trips", Page: ReferralsPage, role: "booker" },

  { path: "shifts", title: "Shifts", Page: ShiftsPage },

  { path: "staff", title: "Staff and keys", Page: StaffPage, role: "admin" },
];

// The pages that set up the agency, in the order of their list.

import type { ComponentType } from "preact";
import type { StaffRole } from "../core/session";
import { FleetPage } from "../fleet/FleetPage";
import { MapPage } from "../map/MapPage";
import { ShiftsPage } from "../studies/ShiftsPage";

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
  { path: "map", title: "Map", Page: MapPage },

  // Driving times

  // Punctuality

  // Zones

  // Messages

  { path: "fleet", title: "Vehicles and drivers", Page: FleetPage },

  // Taxis

  { path: "shifts", title: "Shifts", Page: ShiftsPage },

  // Staff and keys
];

// What is at hand on every page: the other pages, the search, and booking.

import { offeredPages } from "../agency/AgencyPage";
import { bookRide } from "../booking/bookRide";
import { links } from "../core/address";
import { connected } from "../core/live";
import { type Caller, mayBook, ROLES, type StaffRole, session, signOut } from "../core/session";
import { useShortcuts } from "../core/shortcuts";
import { agency } from "../days/agency";
import { UnreachedButton } from "../senders/Unreached";
import { ChangePassword } from "../staff/ChangePassword";
import { openDialog } from "../ui/dialogs";
import { Button } from "../ui/parts";
import { reporting } from "../ui/toast";
import type { Section } from "./pages";
import { Search } from "./Search";
import { SettingsDialog } from "./SettingsDialog";

export function Masthead({ section }: { section: Section }) {
  const { caller } = session.value;
  const canBook = mayBook.value && agency.value !== null;
  useShortcuts({ b: canBook && (() => bookRide()) });
  const link = (name: string, to: Section, href: string) => (
    <a href={href} aria-current={to === section || undefined}>
      {name}
    </a>
  );
  return (
    <header class="masthead">
      <a class="brand" href={links.today}>
        <img src="dashboard/icon.svg" alt="" />
        microtransit
      </a>
      {caller && (
        <>
          <nav aria-label="Pages">
            {link("Today", "today", links.today)}
            {link("Calendar", "calendar", links.calendar)}
            {mayBook.value && link("Riders", "riders", links.riders)}
            {link("Report", "report", links.report())}
            {link("Rounds", "rounds", links.rounds)}
            {offeredPages().length > 0 && link("Agency", "agency", links.agency())}
          </nav>
          <Search />
          {canBook && (
            <Button class="primary" title="Key: b" onClick={() => bookRide()}>
              Book a ride
            </Button>
          )}
          {mayBook.value && <UnreachedButton />}
          <div id="account">
            <Who caller={caller} />
            <Button onClick={() => openDialog(<SettingsDialog />)}>Settings</Button>
            <Button onClick={reporting(signOut)}>Sign out</Button>
          </div>
        </>
      )}
      <p id="connection" role="status">
        {!connected.value && "No connection: what you see may be out of date. Retrying…"}
      </p>
    </header>
  );
}

function Who({ caller: { name, email, role } }: { caller: Caller }) {
  const who = (
    <>
      {name}
      <small>{role === "viewer" ? "Viewer (read only)" : ROLES[role as StaffRole]}</small>
    </>
  );
  return email ? (
    <Button
      class="who"
      title="Change your password"
      onClick={() => openDialog(<ChangePassword email={email} />)}
    >
      {who}
    </Button>
  ) : (
    <span class="who">{who}</span>
  );
}

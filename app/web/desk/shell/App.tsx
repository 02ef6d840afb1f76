// The frame around every page.

import { effect } from "@preact/signals";
import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { ApiError } from "../../shared/api";
import { address, links } from "../core/address";
import { connected, useLive } from "../core/live";
import { api, session } from "../core/session";
import { useAgency } from "../days/agency";
import { useMapStatus } from "../map/status";
import { errorText } from "../messages/faults";
import { openTrip, showTrip } from "../trips/stored";
import { TripPanel } from "../trips/TripPanel";
import { closeDialogs, Dialogs } from "../ui/dialogs";
import { Button, Empty, Loading, type Parent } from "../ui/parts";
import { clearToast, Toasts } from "../ui/toast";
import { Masthead } from "./Masthead";
import { pageAt, type Section } from "./pages";
import { SignIn } from "./SignIn";

/** Differs whenever what is on the screen belongs to another page, or another person. */
const visit = () => `${session.value.key} ${address.value}`;

effect(() => {
  visit();
  closeDialogs();
  showTrip(null);
  clearToast();
  connected.value = true;
});

export function App() {
  const { key, role } = session.value;
  const { section, page } = pageAt(address.value);
  const trip = openTrip.value;
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
  }, [visit()]);
  return (
    <>
      <Masthead section={section} />
      <main tabIndex={-1} ref={main}>
        <Guarded key={visit()} section={section}>
          {!key ? <SignIn /> : role ? <Dated>{page}</Dated> : <Identifying />}
        </Guarded>
      </main>
      {trip && <TripPanel key={trip} id={trip} />}
      <Toasts />
      <Dialogs />
    </>
  );
}

/** Every page needs the agency's today, and any may show a map or ask for an address. */
function Dated({ children }: Parent) {
  useMapStatus();
  return useAgency() ? children : <Loading />;
}

/** Asks whose key was kept in this browser. */
function Identifying() {
  useLive(async (signal) => {
    const { role } = await api.get("/v1/me", { signal });
    session.value = { ...session.value, role };
  }, []);
  return <Loading />;
}

function Guarded({ section, children }: Parent & { section: Section }) {
  const [error, tryAgain] = useErrorBoundary((caught) => {
    if (!(caught instanceof ApiError)) reportError(caught);
  });
  if (!error) return children;
  const back = (
    <a class="button" href={links.today}>
      Go to today
    </a>
  );
  return error.status === 404 ? (
    <Empty
      title={`There is no such ${section === "riders" ? "rider" : "round"}`}
      advice="It may have been erased. Look for another with the search."
    >
      {back}
    </Empty>
  ) : (
    <Empty title="This page could not be shown" advice={errorText(error)}>
      <Button onClick={tryAgain}>Try again</Button>
      {back}
    </Empty>
  );
}

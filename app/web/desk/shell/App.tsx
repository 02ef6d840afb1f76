// The frame around every page.

import { computed, effect } from "@preact/signals";
import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { ApiError } from "../../shared/api";
import { address, links } from "../core/address";
import { connected, useLive } from "../core/live";
import { identify, session } from "../core/session";
import { useAgency } from "../days/agency";
import { useMapStatus } from "../map/status";
import { errorText } from "../messages/faults";
import { SignIn, SignInAgain } from "../staff/SignIn";
import { Welcome } from "../staff/Welcome";
import { openTrip, showTrip } from "../trips/stored";
import { TripPanel } from "../trips/TripPanel";
import { closeDialogs, Dialogs } from "../ui/dialogs";
import { Button, Empty, Loading, type Parent } from "../ui/parts";
import { clearToast, Toasts } from "../ui/toast";
import { Masthead } from "./Masthead";
import { pageAt, type Section } from "./pages";

const person = computed(() => `${session.value.caller?.key_id} ${session.value.caller?.role}`);

/** Differs whenever what is on the screen belongs to another page, or another person. */
const visit = () => `${person.value} ${address.value}`;

effect(() => {
  visit();
  closeDialogs();
  showTrip(null);
  clearToast();
  connected.value = true;
});

export function App() {
  const { caller, lapsed } = session.value;
  const token = address.value.match(/^#\/welcome\/(\w*)/)?.[1];
  const { section, page } = pageAt(address.value);
  const trip = openTrip.value;
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
  }, [visit()]);
  return (
    <>
      {caller !== null && <Identifying key={session.value.key} />}
      <Masthead section={section} />
      <main tabIndex={-1} ref={main}>
        <Guarded key={visit()} section={section}>
          {token !== undefined ? (
            <Welcome token={token} />
          ) : caller === null ? (
            <SignIn />
          ) : caller ? (
            <Dated>{page}</Dated>
          ) : (
            <Loading />
          )}
        </Guarded>
      </main>
      {trip && <TripPanel key={trip} id={trip} />}
      <Toasts />
      <Dialogs />
      {lapsed && <SignInAgain />}
    </>
  );
}

/** Every page needs the agency's today, and any may show a map or ask for an address. */
function Dated({ children }: Parent) {
  useMapStatus();
  return useAgency() ? children : <Loading />;
}

/** Asks again and again who is signed in, since an admin may change their role, and another tab the cookie. */
function Identifying() {
  useLive(identify, []);
  return null;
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

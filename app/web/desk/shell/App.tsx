// The frame around every page.

import { effect } from "@preact/signals";
import { useErrorBoundary, useLayoutEffect, useRef } from "preact/hooks";
import { ApiError } from "../../shared/api";
import { address, links } from "../core/address";
import { connected, useLive } from "../core/live";
import { api, mayEdit, session, signOut } from "../core/session";
import { errorText } from "../messages/faults";
import { closeDialogs, Dialogs, openDialog } from "../ui/dialogs";
import { Button, Empty, Loading, type Parent } from "../ui/parts";
import { clearToast, Toasts } from "../ui/toast";
import { pageAt, type Section } from "./pages";
import { SettingsDialog } from "./SettingsDialog";
import { SignIn } from "./SignIn";

/** Differs whenever what is on the screen belongs to another page, or another person. */
const visit = () => `${session.value.key} ${address.value}`;

effect(() => {
  visit();
  closeDialogs();
  clearToast();
  connected.value = true;
});

export function App() {
  const { key, role } = session.value;
  const { section, page } = pageAt(address.value);
  const main = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
  }, [visit()]);
  return (
    <>
      <Masthead section={section} />
      <main tabIndex={-1} ref={main}>
        <Guarded key={visit()} section={section}>
          {!key ? <SignIn /> : role ? page : <Identifying />}
        </Guarded>
      </main>
      <Toasts />
      <Dialogs />
    </>
  );
}

function Masthead({ section }: { section: Section }) {
  const { role } = session.value;
  const link = (name: string, to: Section, href: string) => (
    <a href={href} aria-current={to === section || undefined}>
      {name}
    </a>
  );
  return (
    <header class="masthead">
      <a class="brand" href={links.rounds}>
        <img src="dashboard/icon.svg" alt="" />
        microtransit
      </a>
      {role && (
        <nav aria-label="Pages">
          {link("Rounds", "rounds", links.rounds)}
          {mayEdit.value && link("Riders", "riders", links.riders)}
          {link("Report", "report", links.report())}
        </nav>
      )}
      <p id="connection" role="status">
        {!connected.value && "No connection: what you see may be out of date. Retrying…"}
      </p>
      {role && (
        <div id="account">
          <span>{mayEdit.value ? "Dispatcher" : "Viewer (read only)"}</span>
          <Button onClick={() => openDialog(<SettingsDialog />)}>Settings</Button>
          <Button onClick={() => signOut()}>Sign out</Button>
        </div>
      )}
    </header>
  );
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
    <a class="button" href={links.rounds}>
      All rounds
    </a>
  );
  return error.status === 404 ? (
    <Empty
      title={`There is no such ${section === "riders" ? "rider" : "round"}`}
      advice="It may have been erased. Choose another from the list."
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

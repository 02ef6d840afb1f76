// Shows the page that the address names, once there is a key.

import { editSettings } from "./forms/settings.js";
import { api } from "./lib/api.js";
import { button, emptyState, fill, h } from "./lib/dom.js";
import { showConnected } from "./lib/live.js";
import { session } from "./lib/session.js";
import { clearToasts } from "./lib/toast.js";
import { manifestsPage } from "./pages/manifests.js";
import { datesReportPage, roundReportPage } from "./pages/report.js";
import { ridersPage } from "./pages/riders.js";
import { roundPage } from "./pages/round.js";
import { roundsPage } from "./pages/rounds.js";
import { signInPage } from "./pages/sign-in.js";

const main = document.querySelector("main");
let visit = new AbortController();

async function show() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  clearToasts();
  showConnected(true);
  fill(main, h("p.empty", { role: "status" }, "Loading…"));
  main.focus();
  try {
    if (session.key) session.role ??= (await api.get("me", { signal })).role;
    showAccount();
    await (session.key ? namedPage(signal) : signInPage(main));
  } catch (error) {
    if (!signal.aborted) showFailure(error);
  }
}

function namedPage(signal) {
  const [, section, id, view, ...vehicles] = location.hash.split("/").map(decodeURIComponent);
  if (section === "riders") return ridersPage(main, signal, id);
  if (section === "report") return datesReportPage(main, signal, id, view);
  if (section !== "rounds" || !id) return roundsPage(main, signal);
  if (view === "report") return roundReportPage(main, signal, id);
  return view === "manifests"
    ? manifestsPage(main, signal, id, vehicles.filter(Boolean))
    : roundPage(main, signal, id);
}

const isOnRiders = () => location.hash.startsWith("#/riders");
const isOnReport = () => location.hash.startsWith("#/report");

function showAccount() {
  const page = (name, href, current) => h("a", { href, "aria-current": current && "true" }, name);
  fill(
    document.querySelector("nav"),
    session.key && [
      page("Rounds", "#/", !isOnRiders() && !isOnReport()),
      session.mayEdit && page("Riders", "#/riders", isOnRiders()),
      page("Report", "#/report", isOnReport()),
    ],
  );
  const role = h("span", session.mayEdit ? "Dispatcher" : "Viewer (read only)");
  fill(
    document.getElementById("account"),
    session.key && [role, button("Settings", editSettings), button("Sign out", () => session.end())],
  );
}

function showFailure(error) {
  visit.abort();
  if (error.status === undefined) reportError(error);
  const back = h("a.button", { href: "#/" }, "All rounds");
  const failure =
    error.status === 404
      ? emptyState(
          `There is no such ${isOnRiders() ? "rider" : "round"}`,
          "It may have been erased. Choose another from the list.",
          back,
        )
      : emptyState("This page could not be shown", error.message, button("Try again", show), back);
  fill(main, failure);
}

addEventListener("hashchange", show);
addEventListener("sessionchange", show);
addEventListener("settingschange", show);
show();

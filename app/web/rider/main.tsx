// The rider's page. It shows what the phone has stored, and reads it afresh whenever there is a signal.

import { effect } from "@preact/signals";
import { render } from "preact";
import { DemoMark } from "../shared/DemoMark";
import { loadSettings } from "../shared/settings";
import { refresh } from "./service";
import { Page } from "./views/Page";
import { language, words } from "./words";
import "./main.css";

const EVERY_MS = 60_000;

const refreshIfSeen = () => document.hidden || refresh();

effect(() => {
  document.documentElement.lang = language.value;
});
const Mark = () => <DemoMark>{words().demo}</DemoMark>;
render(
  <>
    <Mark />
    <Page />
  </>,
  document.body,
);
loadSettings();
refresh();

addEventListener("hashchange", () => location.hash === "#/" && refresh());
addEventListener("online", refreshIfSeen);
document.addEventListener("visibilitychange", refreshIfSeen);
setInterval(refreshIfSeen, EVERY_MS);
// The second half of a double tap would land on whatever the next screen has in that spot.
addEventListener(
  "click",
  (event) => {
    if (event.detail < 2 || !(event.target as Element).closest("a, button")) return;
    event.preventDefault();
    event.stopPropagation();
  },
  true,
);
navigator.serviceWorker?.register("ride/worker.js", { scope: "ride" }).then(
  ({ active }) => active?.postMessage("loaded"),
  () => null, // The page still works, but needs a signal to open.
);

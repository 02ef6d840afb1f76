// The driver's page. It draws what the phone has kept, so it works the same with a signal and without.

import { fill, h, setTitle } from "../../dashboard/js/lib/dom.js";
import { kept, takeLink } from "./kept.js";
import { stopLists } from "./list.js";
import { news, signalText, withoutRun } from "./news.js";
import { lastReport, nextCard } from "./next.js";
import { odometerForm, readingList } from "./odometer.js";
import { locate, sharingChoice } from "./position.js";
import { Run } from "./run.js";
import { sync } from "./sync.js";

const EVERY_MS = 10_000;
const drawn = new Map();

function draw() {
  const state = kept();
  const run = state.run && new Run(state.run, state.taps);
  setTitle(run?.sent.vehicle ?? "Your run");
  show("title", run ? [run.sent.vehicle, h("small", run.clock.date)] : "Your run");
  show("signal", signalText(state));
  show("news", news(state, run));
  show("meter", run && odometerForm(run));
  show("next", run ? nextCard(run) : withoutRun(state));
  show("last", run && lastReport(run));
  show("list", run && stopLists(run));
  show("readings", run && readingList(run));
  show("sharing", run && sharingChoice());
}

/** A part that would look the same is left alone, with whatever is being typed or tapped in it. */
function show(id, content) {
  const fresh = h("div", [content]);
  if (drawn.get(id) === fresh.innerHTML) return;
  drawn.set(id, fresh.innerHTML);
  fill(document.getElementById(id), [...fresh.childNodes]);
}

function refresh() {
  if (!document.hidden) locate();
  sync();
}

function open() {
  takeLink();
  draw();
  refresh();
}

for (const name of ["kept", "storage"]) addEventListener(name, draw);
for (const name of ["tapped", "located", "online", "offline"]) addEventListener(name, sync);
addEventListener("hashchange", open);
document.addEventListener("visibilitychange", refresh);
setInterval(refresh, EVERY_MS);
open();
navigator.serviceWorker?.register("worker.js").then(
  ({ active }) => active?.postMessage("loaded"),
  () => null, // The page still works, but needs a signal to open.
);

// The driver's page. It shows what the phone has stored, so it works the same with a signal and without.

import { render } from "preact";
import { DemoMark } from "../shared/DemoMark";
import { loadSettings } from "../shared/settings";
import { keepAwake } from "./awake";
import { forgetExpiredRun, takeLinkFromAddress } from "./link";
import { locate } from "./position";
import { adoptReleasedPage } from "./released";
import { tick } from "./stored";
import { sync, syncOnEveryTap } from "./sync";
import { Page } from "./views/Page";
import "./main.css";

const EVERY_MS = 10_000;

function refresh() {
  tick();
  forgetExpiredRun();
  if (!document.hidden) locate(sync);
  sync();
}

adoptReleasedPage();
takeLinkFromAddress();
refresh();
render(
  <>
    <DemoMark>Synthetic demo. A simulated driver drives this run unless you do.</DemoMark>
    <Page />
  </>,
  document.body,
);
loadSettings();
syncOnEveryTap();
keepAwake();

addEventListener("hashchange", takeLinkFromAddress);
// These only prompt a try. Whether there is a signal, the service's answer alone can tell.
for (const name of ["online", "offline"]) addEventListener(name, sync);
document.addEventListener("visibilitychange", refresh);
setInterval(refresh, EVERY_MS);
navigator.serviceWorker?.register("worker.js").then(
  ({ active }) => active?.postMessage("loaded"),
  () => null, // The page still works, but needs a signal to open.
);

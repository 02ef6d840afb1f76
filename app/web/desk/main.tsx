import "./styles.css";
import { render } from "preact";
import { DemoMark } from "../shared/DemoMark";
import { loadSettings } from "../shared/settings";
import { App } from "./shell/App";
import { DemoLinks } from "./shell/DemoLinks";

await loadSettings();
render(
  <>
    <DemoMark>
      Demo: the town, its riders and its drivers are synthetic. Nothing is sent or kept.
      <DemoLinks />
    </DemoMark>
    <App />
  </>,
  document.body,
);

import "./styles.css";
import { render } from "preact";
import { loadSettings } from "../shared/settings";
import { App } from "./shell/App";

await loadSettings();
render(<App />, document.body);

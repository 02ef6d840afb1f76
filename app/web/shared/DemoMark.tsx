// Says above every page of `microtransit demo` that nothing on it is real.

import { settings } from "./settings";
import "./demo-mark.css";

export const DemoMark = ({ children }: { children: string }) =>
  settings.value.demo ? <aside class="demo-mark">{children}</aside> : null;

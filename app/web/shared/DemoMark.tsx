// Says above every page of `microtransit demo` that nothing on it is real.

import type { ComponentChildren } from "preact";
import { settings } from "./settings";
import "./demo-mark.css";

export const DemoMark = ({ children }: { children: ComponentChildren }) =>
  settings.value.demo ? <aside class="demo-mark">{children}</aside> : null;

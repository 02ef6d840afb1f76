// The links of `microtransit demo`. Its link to the desk has left their path in this browser.

import { session } from "../core/session";

export function DemoLinks() {
  const path = localStorage.getItem("microtransit.demo");
  if (!path) return null;
  if (session.value.caller === null) return <a href={`${path}/desk`}>Back to the demo's desk</a>;
  return (
    <>
      <a href={`${path}/driver`} target="_blank" rel="noopener">
        Be a driver
      </a>
      <a href={`${path}/rider`} target="_blank" rel="noopener">
        Be a rider
      </a>
    </>
  );
}

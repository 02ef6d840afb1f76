// The phone's position, with the driver's consent. Only the latest waits to be sent.

import { h } from "../../dashboard/js/lib/dom.js";
import { keep, kept, trueTime } from "./kept.js";
import { toSecond, withdrawPosition } from "./taps.js";

let latest = null;
let refused = false;

export function takePosition() {
  const position = kept().sharing ? latest : null;
  latest = null;
  return position;
}

export function locate() {
  if (!kept().sharing) return;
  const found = ({ coords, timestamp }) => {
    latest = { lat: coords.latitude, lon: coords.longitude, time: toSecond(trueTime(timestamp)) };
    dispatchEvent(new Event("located"));
  };
  const failed = (error) => {
    refused = error.code === error.PERMISSION_DENIED;
    if (refused) keep({ sharing: false });
  };
  navigator.geolocation.getCurrentPosition(found, failed, {
    enableHighAccuracy: true,
    maximumAge: 5000,
    timeout: 15_000,
  });
}

function choose({ target }) {
  refused = false;
  keep({ sharing: target.checked });
  if (target.checked) locate();
  else withdrawPosition();
}

export function sharingChoice() {
  const box = {
    type: "checkbox",
    "data-key": "sharing",
    checked: kept().sharing,
    disabled: !isSecureContext,
  };
  const note = !isSecureContext
    ? "A phone gives its position only to an https:// address."
    : refused
      ? "The phone has refused. Allow this site your location in the browser's settings."
      : "Only while this page is open. The latest position alone is kept, and is erased when you switch this off.";
  return h(
    "section.card",
    h("label.choice", h("input", { ...box, onchange: choose }), "Show the dispatcher where I am"),
    h("small", note),
  );
}

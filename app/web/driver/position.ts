// The phone's position, with the driver's consent. Only the latest waits to be sent.

import { signal } from "@preact/signals";
import { read, store, toSecond, trueTime } from "./stored";

export const positionRefused = signal(false);
let latest: { lat: number; lon: number; time: string; accuracy_m: number } | null = null;

export function takePosition() {
  const position = read().sharing ? latest : null;
  latest = null;
  return position;
}

export function locate(onFound: () => void) {
  if (!read().sharing) return;
  navigator.geolocation.getCurrentPosition(
    ({ coords, timestamp }) => {
      const time = toSecond(trueTime(timestamp));
      latest = { lat: coords.latitude, lon: coords.longitude, time, accuracy_m: coords.accuracy };
      positionRefused.value = false;
      onFound();
    },
    (error) => {
      positionRefused.value = error.code === error.PERMISSION_DENIED;
      if (positionRefused.value) store({ sharing: false });
    },
    { enableHighAccuracy: true, maximumAge: 5000, timeout: 15_000 },
  );
}

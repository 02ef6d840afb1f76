// How distances, times and money are shown: as the agency has set them, unless this device chooses otherwise.

const ITEM = "microtransit.settings";
const FALLBACK = { distance_unit: "km", clock: "24h", currency: "USD", detail: false };

const agency = await fetch(new URL("../../settings.json", import.meta.url))
  .then((reply) => reply.json())
  .catch(() => ({}));
const usual = { ...FALLBACK, ...agency };

/** With `detail`, the pages show the solver's own figures too. */
export const settings = { ...usual, ...JSON.parse(localStorage.getItem(ITEM)) };

/** Only what differs is kept, so that the rest goes on following the agency. */
export function chooseSettings(chosen) {
  const own = Object.entries(chosen).filter(([name, value]) => value !== usual[name]);
  localStorage.setItem(ITEM, JSON.stringify(Object.fromEntries(own)));
  Object.assign(settings, chosen);
  dispatchEvent(new Event("settingschange"));
}

// Keeps the page's own files, so that it opens without a signal. It never holds an answer of the API.

const CACHE = "microtransit.driver";
const SCRIPTS = "changes kept list main news next odometer position run sync taps".split(" ");
const FILES = [
  "./",
  "driver.css",
  ...SCRIPTS.map((name) => `js/${name}.js`),
  ...["clock", "dom", "format", "settings"].map((name) => `../dashboard/js/lib/${name}.js`),
  ...["css/base.css", "css/controls.css", "icon.svg", "settings.json"].map((name) => `../dashboard/${name}`),
].map((file) => new URL(file, location).href);

/** All of them or none, so that two versions never mix. */
const refresh = () => caches.open(CACHE).then((cache) => cache.addAll(FILES));

addEventListener("install", (event) => event.waitUntil(refresh().then(() => skipWaiting())));

// A page says so when it has loaded. An upgrade thus shows at the load after next.
addEventListener("message", (event) => event.waitUntil(refresh().catch(() => null)));

addEventListener("fetch", (event) => {
  const [file] = event.request.url.split(/[?#]/);
  if (FILES.includes(file)) event.respondWith(caches.match(file).then((kept) => kept ?? fetch(file)));
});

// For a service worker: keeps a page's own files, so that it opens without a signal. It never holds an answer of the API.

/** TypeScript's types for a worker clash with those for a page, so these are the few that it needs. */
interface WorkerEvent {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
const worker = self as unknown as {
  addEventListener(name: string, listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
};

export function keepFiles(cacheName: string, page: string) {
  const files = [page, "main.js", "main.css", "icon.svg", "../dashboard/settings.json"].map(
    (file) => new URL(file, location.href).href,
  );

  /** All of them or none, so that two versions never mix. */
  async function refresh() {
    const cache = await caches.open(cacheName);
    await cache.addAll(files);
    for (const request of await cache.keys()) if (!files.includes(request.url)) await cache.delete(request);
  }

  worker.addEventListener("install", (event) => event.waitUntil(refresh().then(() => worker.skipWaiting())));

  // A page says so when it has loaded. An upgrade thus shows at the load after next.
  worker.addEventListener("message", (event) => event.waitUntil(refresh().catch(() => null)));

  worker.addEventListener("fetch", (event) => {
    const file = event.request.url.replace(/[?#].*/, "");
    if (files.includes(file))
      event.respondWith(caches.match(file, { cacheName }).then((kept) => kept ?? fetch(file)));
  });
}

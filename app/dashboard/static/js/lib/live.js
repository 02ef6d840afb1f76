// Keeps a page up to date through outages, and says so while it is not.

const RETRY_MS = 2000;

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

export function showConnected(connected) {
  const notice = connected ? "" : "No connection: what you see may be out of date. Retrying…";
  const element = document.getElementById("connection");
  if (element.textContent !== notice) element.textContent = notice;
}

/**
 * Repeats `step` until `signal` aborts, and throws what a retry cannot mend.
 * A hidden tab rests, since a browser has only six connections to share among its tabs.
 */
export async function keepUp(signal, step) {
  while (!signal.aborted) {
    const visit = new AbortController();
    document.addEventListener("visibilitychange", () => visit.abort(), { signal: visit.signal });
    try {
      if (document.hidden) await new Promise((resolve) => (visit.signal.onabort = resolve));
      else await step(AbortSignal.any([signal, visit.signal]));
    } catch (error) {
      if (error.name === "AbortError") continue;
      if (!error.mayPass) throw error;
      showConnected(false);
      await sleep(RETRY_MS);
    } finally {
      visit.abort();
    }
  }
}

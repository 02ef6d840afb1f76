// The REST API. Addresses are relative, so the service may sit under a proxy's path.

import { h } from "./dom.js";
import { session } from "./session.js";

/** A refusal, or with status 0 no answer at all. Each of `faults` has a `place` and a `cause`. */
export class ApiError extends Error {
  constructor(status, detail, faults = []) {
    super(detail);
    Object.assign(this, { status, faults });
  }

  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/** path`rounds/${id}` escapes each value. */
export const path = (parts, ...values) => String.raw(parts, ...values.map(encodeURIComponent));

export async function send(method, address, { query, json, body, headers, signal, key = session.key } = {}) {
  // A browser would resolve these, and call another route.
  if (/\/\.\.?(\/|$)/.test(address)) throw new ApiError(400, "A browser cannot address the id “.” or “..”.");
  const search = String(new URLSearchParams(query));
  const response = await fetch(`v1/${address}${search && `?${search}`}`, {
    method,
    signal,
    body: json ? JSON.stringify(json) : body,
    headers: {
      Authorization: `Bearer ${key}`,
      ...(json && { "Content-Type": "application/json" }),
      ...headers,
    },
  }).catch(noAnswer);
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  if (response.status === 401 && key === session.key) session.end("Your key no longer works. Enter another.");
  const detail = problem.detail ?? `The service answered ${response.status}. Try again in a moment.`;
  throw new ApiError(response.status, detail, problem.errors);
}

function noAnswer(error) {
  if (error.name === "AbortError") throw error;
  throw new ApiError(0, "The service does not answer. Check that it is running, then try again.");
}

export const readJson = (response) => (response.status === 204 ? null : response.json().catch(noAnswer));

const call = (method) => (address, options) => send(method, address, options).then(readJson);

export const api = {
  get: call("GET"),
  post: call("POST"),
  put: call("PUT"),
  patch: call("PATCH"),
  delete: call("DELETE"),
};

/** The server-sent events at an address. EventSource cannot send a key. */
export async function* events(address, signal) {
  const response = await send("GET", address, { signal });
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unfinished = "";
  for (let chunk; !(chunk = await reader.read().catch(noAnswer)).done;) {
    const messages = (unfinished + chunk.value).split("\n\n");
    unfinished = messages.pop();
    for (const lines of messages.map((message) => message.split("\n"))) {
      const field = (name) =>
        lines
          .find((line) => line.startsWith(`${name}:`))
          ?.slice(name.length + 1)
          .trim();
      if (field("data")) yield { name: field("event"), data: JSON.parse(field("data")) };
    }
  }
}

export async function download(address, fallbackName) {
  const response = await send("GET", address);
  const name = response.headers.get("Content-Disposition")?.match(/filename="(.+)"/)?.[1] ?? fallbackName;
  const href = URL.createObjectURL(await response.blob());
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

// The REST API, typed by its OpenAPI document.

import type { components, paths } from "../generated/api";

/** A reply has every field that has a default. One that may be null may also be left out.
 * The few lists that the service drops when they are empty must be read as `Input`.
 */
type Filled<T> = T extends unknown[]
  ? Filled<T[number]>[]
  : T extends object
    ? string extends keyof T
      ? Record<string, Filled<T[keyof T]>>
      : { [K in keyof T as null extends T[K] ? never : K]-?: Filled<T[K]> } & {
          [K in keyof T as null extends T[K] ? K : never]: Filled<T[K]>;
        }
    : T;

type Schemas = components["schemas"];
/** A schema as it is sent. */
export type Input<Name extends keyof Schemas> = Schemas[Name];
/** A schema as it comes back. */
export type Output<Name extends keyof Schemas> = Filled<Schemas[Name]>;
export type Fault = Input<"ProblemFault">;

type Method = "get" | "post" | "put" | "patch" | "delete";
export type Route<M extends Method> = {
  [R in keyof paths]: paths[R][M] extends { responses: unknown } ? R : never;
}[keyof paths];
type Json<T> = T extends { content: { "application/json": infer Body } } ? Body : never;
type Success<Operation> = Operation extends { responses: infer R } ? R[keyof R & (200 | 201 | 202)] : never;
type Reply<Operation> = [Json<Success<Operation>>] extends [never] ? null : Filled<Json<Success<Operation>>>;
type Options<Operation> = (Operation extends { parameters: infer P }
  ? Omit<P, "header" | "cookie">
  : never) & {
  /** A Blob is sent as it is. */
  body?: Blob | (Operation extends { requestBody?: infer Body } ? Json<Body> : never);
} & Extras;
type Arguments<Operation> = object extends Options<Operation> ? [Options<Operation>?] : [Options<Operation>];

interface Extras {
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

interface Call extends Extras {
  path?: object;
  query?: object;
  body?: unknown;
}

/** Each page's script lies one folder down, so the service may sit under a proxy's path. */
export const ROOT = new URL("..", import.meta.url).href;

/** A refusal, or with status 0 no answer at all. */
export class ApiError extends Error {
  readonly faults: Fault[];

  constructor(
    readonly status: number,
    readonly problem: Partial<Input<"Problem">>,
  ) {
    super(problem.detail ?? `The service answered ${status}. Try again in a moment.`);
    this.faults = problem.errors ?? [];
  }

  /** Whether the same call may work later. */
  get mayPass() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

export const isAbort = (error: unknown) => error instanceof DOMException && error.name === "AbortError";

export function noAnswer(error: unknown): never {
  if (isAbort(error)) throw error;
  throw new ApiError(0, { detail: "The service does not answer. Check that it is running, then try again." });
}

function address(route: string, { path = {}, query = {} }: Call) {
  let filled = route.slice(1);
  for (const [name, value] of Object.entries(path)) {
    // A browser would resolve these, and call another route.
    if (value === "." || value === "..")
      throw new ApiError(400, { detail: "A browser cannot address the id “.” or “..”." });
    filled = filled.replace(`{${name}}`, encodeURIComponent(value));
  }
  const url = new URL(filled, ROOT);
  for (const [name, values] of Object.entries(query))
    for (const value of [values ?? []].flat()) url.searchParams.append(name, value);
  return url.href;
}

/** Each method gives the reply's body, or throws an ApiError. Without a key, the browser's cookie counts. */
export function createClient(key: () => string | null, onKeyRefused?: () => void) {
  async function send(method: Method, route: string, call: Call = {}) {
    const isJson = call.body !== undefined && !(call.body instanceof Blob);
    const sentKey = key();
    const response = await fetch(address(route, call), {
      method: method.toUpperCase(),
      signal: call.signal,
      body: isJson ? JSON.stringify(call.body) : (call.body as Blob | undefined),
      headers: {
        ...(sentKey !== null && { Authorization: `Bearer ${sentKey}` }),
        ...(isJson && { "Content-Type": "application/json" }),
        ...call.headers,
      },
    }).catch(noAnswer);
    if (response.ok) return response;
    if (response.status === 401 && sentKey === key()) onKeyRefused?.();
    throw new ApiError(response.status, await response.json().catch(() => ({})));
  }

  const caller =
    <M extends Method>(method: M) =>
    async <R extends Route<M>>(route: R, ...[call]: Arguments<paths[R][M]>): Promise<Reply<paths[R][M]>> => {
      const response = await send(method, route, call as Call);
      return response.status === 204 ? (null as never) : response.json().catch(noAnswer);
    };

  return {
    get: caller("get"),
    post: caller("post"),
    put: caller("put"),
    patch: caller("patch"),
    delete: caller("delete"),
    /** With the ETag that guards an edit of it. */
    async tagged<R extends Route<"get">>(route: R, ...[call]: Arguments<paths[R]["get"]>) {
      const response = await send("get", route, call as Call);
      const value: Reply<paths[R]["get"]> = await response.json().catch(noAnswer);
      return { value, etag: response.headers.get("ETag") ?? "" };
    },
    /** For a file or a stream. */
    open: <R extends Route<"get">>(route: R, ...[call]: Arguments<paths[R]["get"]>) =>
      send("get", route, call as Call),
  };
}

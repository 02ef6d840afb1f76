// Who is signed in, and the API as they may call it. A user's session is a cookie that no script can read.
// A key lasts as long as the tab, unless it is remembered.

import { batch, computed, signal } from "@preact/signals";
import { ApiError, createClient, type Output } from "../../shared/api";

const ITEM = "microtransit.key";
const ENDED = "Your session has ended. Sign in again.";

export type Caller = Output<"Caller">;

interface Session {
  key: string | null;
  /** Undefined until the service has said, and null while nobody is signed in. */
  caller?: Caller | null;
  /** Why the last session ended, if not by choice. */
  farewell?: string;
  /** It ended while a form was open. The page waits, hidden, in case the same user signs in again. */
  lapsed?: boolean;
}

export const session = signal<Session>({ key: sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM) });

/** Each may do all that the next one may. */
export const ROLES = { admin: "Admin", dispatcher: "Dispatcher", booker: "Booker", viewer: "Viewer" };
export type StaffRole = keyof typeof ROLES;

export function isAtLeast(least: StaffRole) {
  const order = Object.keys(ROLES);
  return order.slice(0, order.indexOf(least) + 1).includes(session.value.caller?.role ?? "");
}

/** Runs the day, sets up the agency, and erases. */
export const mayEdit = computed(() => isAtLeast("dispatcher"));
/** Reads riders' records, and books, changes and cancels their trips. */
export const mayBook = computed(() => isAtLeast("booker"));

export const api = createClient(
  () => session.peek().key,
  () => {
    const { key, caller, farewell } = session.peek();
    if (key) forget("Your key no longer works. Sign in again.");
    else if (caller && document.querySelector("dialog form, main form"))
      session.value = { key, caller, farewell: `${ENDED} What you typed is kept.`, lapsed: true };
    else forget(caller ? ENDED : farewell);
  },
);

/** For signing in, where a 401 is an answer like any other. */
export const openApi = createClient(() => null);

export async function identify(signal: AbortSignal) {
  try {
    const caller = await api.get("/v1/me", { signal });
    const known = session.peek();
    if (!signal.aborted && (known.lapsed || JSON.stringify(caller) !== JSON.stringify(known.caller)))
      session.value = { key: known.key, caller };
  } catch (error) {
    if (!(error instanceof ApiError) || error.mayPass) throw error;
    // `api` has dealt with a 401.
    if (error.status !== 401) forget(error.message);
  }
}

export function signIn(caller: Caller, { key = null as string | null, remember = false } = {}) {
  batch(() => {
    forget();
    if (key) (remember ? localStorage : sessionStorage).setItem(ITEM, key);
    session.value = { key, caller };
  });
}

/** It fails where the service cannot be told, since the cookie would then still work. */
export async function signOut() {
  if (!session.peek().key) await openApi.delete("/v1/session");
  forget();
}

export function forget(farewell?: string) {
  sessionStorage.removeItem(ITEM);
  localStorage.removeItem(ITEM);
  session.value = { key: null, caller: null, farewell };
}

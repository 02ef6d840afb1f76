// Who is signed in, and the API as they may call it. A key lasts as long as the tab, unless it is remembered.

import { computed, signal } from "@preact/signals";
import { createClient, type Output } from "../../shared/api";

const ITEM = "microtransit.key";

interface Session {
  key: string | null;
  /** Unknown until the service has said. */
  role?: Output<"Caller">["role"];
  /** Why the last session ended, if not by choice. */
  farewell?: string;
}

export const session = signal<Session>({ key: sessionStorage.getItem(ITEM) ?? localStorage.getItem(ITEM) });

/** Each may do all that the next one may. */
export const ROLES = { admin: "Admin", dispatcher: "Dispatcher", booker: "Booker", viewer: "Viewer" };
export type StaffRole = keyof typeof ROLES;

export function isAtLeast(least: StaffRole) {
  const order = Object.keys(ROLES);
  return order.slice(0, order.indexOf(least) + 1).includes(session.value.role ?? "");
}

/** Runs the day, sets up the agency, and erases. */
export const mayEdit = computed(() => isAtLeast("dispatcher"));
/** Reads riders' records, and books, changes and cancels their trips. */
export const mayBook = computed(() => isAtLeast("booker"));

export const api = createClient(
  () => session.peek().key,
  () => signOut("Your key no longer works. Enter another."),
);

export function signIn(key: string, role: Session["role"], { remember }: { remember: boolean }) {
  (remember ? localStorage : sessionStorage).setItem(ITEM, key);
  session.value = { key, role };
}

export function signOut(farewell?: string) {
  sessionStorage.removeItem(ITEM);
  localStorage.removeItem(ITEM);
  session.value = { key: null, farewell };
}

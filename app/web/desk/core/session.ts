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

export const mayEdit = computed(() => session.value.role === "dispatcher");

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

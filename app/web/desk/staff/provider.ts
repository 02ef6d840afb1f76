// The way to the agency's OpenID Connect provider, which sends the browser back with a query.

import { ApiError } from "../../shared/api";
import { go } from "../core/address";
import { openApi, signIn } from "../core/session";

const WANTED_PAGE = "microtransit.page";

export const isBackFromProvider = () => new URLSearchParams(location.search).has("state");

export async function startWithProvider() {
  const { url } = await openApi.post("/v1/provider-attempt");
  sessionStorage.setItem(WANTED_PAGE, location.hash);
  location.assign(url);
}

export async function finishWithProvider() {
  const { code, state = "" } = Object.fromEntries(new URLSearchParams(location.search));
  // The code works once, so it must not stay in the address for a reload or a bookmark.
  history.replaceState(null, "", location.pathname);
  go(sessionStorage.getItem(WANTED_PAGE) || "#/", { replace: true });
  sessionStorage.removeItem(WANTED_PAGE);
  if (!code) throw new ApiError(401, { detail: "The provider did not sign you in." });
  signIn(await openApi.post("/v1/provider-session", { body: { code, state } }));
}

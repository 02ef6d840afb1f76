// The driver's link: taking a new one, and leaving nothing of the riders once it has ended.

import { MINUTE, millis } from "../shared/clock";
import { type Link, read, sameRun, store, trueTime, WITHOUT_A_RUN } from "./stored";

/** The service's own limit on a link. */
const OVERTIME_MS = 120 * MINUTE;

/** `text` is a link, a token, or a message that holds one. The run stays until the new link has worked. */
export function takeLink(text: string) {
  const token = /mtd_[\w-]+/.exec(text)?.[0];
  if (token) store({ newToken: token === read().link?.token ? null : token, tokenRefused: false });
  return Boolean(token);
}

export function takeLinkFromAddress() {
  if (!location.hash) return;
  if (!takeLink(location.hash)) store({ tokenRefused: true });
  history.replaceState(null, "", location.pathname);
}

/** Taps that wait outlast a change of run. Consent to share the position does not. */
export function switchTo(link: Link) {
  store({ ...(!sameRun(link, read().link) && WITHOUT_A_RUN), link, newToken: null, tokenRefused: false });
}

export function endLink(token: string) {
  const { link, newToken } = read();
  if (token === newToken) store({ newToken: null, tokenRefused: true });
  if (token === link?.token) store({ ...WITHOUT_A_RUN, link: null, tokenRefused: true });
}

/** Without a signal too. The link is kept, since the round may have been made longer meanwhile. */
export function forgetExpiredRun() {
  const { run } = read();
  if (run && trueTime() > millis(run.end) + OVERTIME_MS) store(WITHOUT_A_RUN);
}

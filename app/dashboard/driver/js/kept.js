// All that the phone remembers across a reload. It is read afresh each time, since two tabs may share it.

const ITEM = "microtransit.driver";
const NOTHING = {
  token: null,
  /** The token was refused: it is revoked or has expired. */
  ended: false,
  /** As the service last sent it. */
  run: null,
  /** Those that `run` does not show yet, in order: see taps.js. */
  taps: [],
  /** What has changed or was refused, in words, until the driver has seen it. */
  changes: [],
  refusals: [],
  sharing: false,
  /** How far the phone's clock is behind the service's. */
  behindMs: 0,
};

export const kept = () => ({ ...NOTHING, ...JSON.parse(localStorage.getItem(ITEM)) });

export function keep(changes) {
  localStorage.setItem(ITEM, JSON.stringify({ ...kept(), ...changes }));
  dispatchEvent(new Event("kept"));
}

export const trueTime = (phoneTime = Date.now()) => phoneTime + kept().behindMs;

/** Takes the token out of the address bar. Unsent taps outlast a change of link; consent does not. */
export function takeLink() {
  const token = location.hash.slice(1);
  if (!token) return;
  history.replaceState(null, "", location.pathname);
  if (token === kept().token) return keep({ ended: false });
  const { taps, refusals } = kept();
  keep({ ...NOTHING, token, taps, refusals, ended: !/^mtd_[\w-]+$/.test(token) });
}

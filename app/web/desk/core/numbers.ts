export const clamp = (value: number, low: number, high: number) => Math.max(low, Math.min(high, value));

export const sum = <T>(items: T[], amount: (item: T) => number) =>
  items.reduce((total, item) => total + amount(item), 0);

/** The item so many places from `item`, or the last on that side. */
export const beside = <T>(items: T[], item: T | undefined, places: number) =>
  items[clamp(items.indexOf(item as T) + places, 0, items.length - 1)];

/** Unlike crypto.randomUUID, it needs no https. */
export const randomId = () =>
  crypto.getRandomValues(new Uint32Array(3)).reduce((id, part) => id + part.toString(36), "");

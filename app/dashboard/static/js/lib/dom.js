// Builds elements. A string always becomes a text node, so nothing that a user wrote can be markup.

const SVG = "http://www.w3.org/2000/svg";

/** h("button.primary", {onclick}, "Solve"). The attributes may be left out; false and null are skipped. */
export const h = (selector, ...rest) => build((tag) => document.createElement(tag), selector, rest);
export const svg = (selector, ...rest) => build((tag) => document.createElementNS(SVG, tag), selector, rest);

function build(create, selector, rest) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag);
  const attributes = rest[0]?.constructor === Object ? rest.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (!isPresent(value)) continue;
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name.startsWith("--")) element.style.setProperty(name, value);
    else element.setAttribute(name, value === true ? "" : value);
  }
  if (classes.length) element.classList.add(...classes);
  element.append(...flatten(rest));
  return element;
}

const isPresent = (value) => value !== false && value !== null && value !== undefined;
const flatten = (children) => children.flat(Infinity).filter(isPresent);

/** Replaces the children. Focus passes to the element with the same `data-key`, or else to the parent. */
export function fill(parent, ...children) {
  const focused = document.activeElement;
  const hadFocus = focused !== parent && parent.contains(focused);
  parent.replaceChildren(...flatten(children));
  if (!hadFocus) return;
  const key = focused.dataset.key;
  const heir = key && parent.querySelector(`[data-key="${CSS.escape(key)}"]`);
  (heir || parent).focus({ preventScroll: true });
}

export const button = (label, onclick, attributes = {}) =>
  h("button", { type: "button", "data-key": label, onclick, ...attributes }, label);

/** Columns are headings, or {title, numeric}. */
export function table(columns, body, attributes = {}) {
  const heading = (column) =>
    h("th", { scope: "col", class: column.numeric && "number" }, column.title ?? column);
  return h("table", attributes, h("thead", h("tr", columns.map(heading))), body);
}

export const numeric = (title) => ({ title, numeric: true });

export const emptyState = (title, advice, ...actions) =>
  h("div.empty", h("h2", title), h("p", advice), h("div.actions", actions));

export function setTitle(title) {
  document.title = `${title} · microtransit`;
}

export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

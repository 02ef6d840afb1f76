// A text field that offers matches as one types.

import { fill, h } from "../lib/dom.js";
import { field } from "./fields.js";

const PAUSE_MS = 120;
let serial = 0;

/**
 * `search(text)` gives options, each with a `label` and perhaps a `note`; one that is `inert` is only a message.
 * `choose(option)` takes the one that is picked. `searchFurther`, if given, is tried on Enter or after a longer pause.
 */
export function combobox(label, attributes, { search, searchFurther, choose }) {
  const id = `options-${(serial += 1)}`;
  const list = h("div.options", {
    id,
    role: "listbox",
    "aria-label": "Matches",
    popover: "manual",
    onmousedown: (event) => event.preventDefault(),
  });
  const aria = {
    role: "combobox",
    "aria-autocomplete": "list",
    "aria-controls": id,
    "aria-expanded": "false",
  };
  const labelled = field(label, {
    ...attributes,
    ...aria,
    onkeydown,
    onblur: close,
    onclick: () => look(search),
  });
  const input = labelled.querySelector("input");
  let [options, active, timers] = [[], 0, []];
  /** The search whose answer is awaited. */
  let pending = null;

  input.addEventListener("input", () => {
    close();
    pending = Promise.resolve();
    timers = [
      setTimeout(look, PAUSE_MS, search),
      searchFurther && setTimeout(look, 8 * PAUSE_MS, searchFurther),
    ];
  });

  async function look(how) {
    const mine = (pending = how(input.value.trim()).catch((error) => [
      { label: error.message, inert: true },
    ]));
    const found = await mine;
    if (mine !== pending) return;
    pending = null;
    if (document.activeElement === input) show(found);
  }

  function show(found) {
    options = found.filter((option) => !option.inert);
    const draw = (option) =>
      h(
        "div",
        {
          role: "option",
          id: !option.inert && `${id}-${options.indexOf(option)}`,
          "aria-disabled": option.inert && "true",
          onclick: () => option.inert || pick(option),
        },
        option.label,
        h("small", option.note),
      );
    fill(list, found.map(draw));
    const { bottom, left, width } = input.getBoundingClientRect();
    Object.assign(list.style, {
      top: `${bottom + 2}px`,
      left: `${left}px`,
      width: `${Math.max(width, 280)}px`,
      maxHeight: `${Math.max(innerHeight - bottom - 10, 80)}px`,
    });
    if (list.isConnected) list.togglePopover(found.length > 0);
    input.ariaExpanded = found.length > 0;
    activate(0);
  }

  function activate(index) {
    active = index;
    for (const row of list.children) row.ariaSelected = row.id === `${id}-${active}`;
    if (options.length) input.setAttribute("aria-activedescendant", `${id}-${active}`);
    else input.removeAttribute("aria-activedescendant");
    list.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }

  function close() {
    timers.forEach(clearTimeout);
    pending = null;
    show([]);
  }

  function pick(option) {
    close();
    choose(option);
    input.form.dispatchEvent(new Event("input"));
  }

  async function onkeydown(event) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const isOpen = input.ariaExpanded === "true";
    if (!(step || (event.key === "Enter" && (isOpen || pending)) || (event.key === "Escape" && isOpen)))
      return;
    event.preventDefault();
    if (event.key === "Escape") return close();
    if (step)
      return options.length ? activate((active + step + options.length) % options.length) : look(search);
    // Enter may come before the matches, and then shows them: nothing unseen is ever picked.
    if (options.length) return pick(options[active]);
    timers.forEach(clearTimeout);
    await look(searchFurther ?? search);
  }

  return { element: h("div.combobox", labelled, list), input, open: () => look(search) };
}

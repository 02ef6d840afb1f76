// Editors for the parts of a document. Each has an `element`, and `read(path)` to give its value.
// What was not touched keeps its value exactly, and so do the fields that have no input.

import { button, h } from "../lib/dom.js";
import { checkbox, field, isTouched } from "./fields.js";

/** The input takes its path as its name, which is how a refusal finds it. */
export function inputEditor(element, original, parse) {
  const input = element.control;
  const read = (path) => {
    input.name = path;
    return original === undefined || isTouched(input) ? parse(input) : original;
  };
  return { element, read };
}

export const textEditor = (label, value, attributes) =>
  inputEditor(field(label, { value, maxlength: 200, ...attributes }), value, (input) => input.value.trim());

export const flagEditor = (label, value) =>
  inputEditor(checkbox(label, { checked: value }), value, (input) => input.checked);

/** It shows the value multiplied by `scale`, such as 60 for pay by the hour. Left empty, it reads as null. */
export function numberEditor(label, value, { scale = 1, ...attributes } = {}) {
  const shown = value !== undefined && Number((value * scale).toFixed(2));
  const element = field(label, { type: "number", min: 0, step: "any", value: shown, ...attributes });
  return inputEditor(element, value, (input) => (input.value ? input.valueAsNumber / scale : null));
}

export const countEditor = (label, value, limits) =>
  numberEditor(label, value, { step: 1, max: 100, required: true, ...limits });

/** `layout(elements)` arranges the editors' elements, which it gets under the same keys. */
export function objectEditor(original, editors, layout) {
  const each = (get) =>
    Object.fromEntries(Object.entries(editors).map(([key, editor]) => [key, get(editor, key)]));
  return {
    element: layout(each((editor) => editor.element)),
    read: (path) => ({ ...original, ...each((editor, key) => editor.read(`${path}.${key}`)) }),
  };
}

/** `edit(item, removeButton)` makes one item's editor, and `blank(count)` a new item. */
export function listEditor(items, edit, { noun, blank, least = 0 }) {
  const editors = [];
  const add = button(`Add a ${noun}`, () => {
    append(blank(editors.length)).querySelector("input").focus();
    changed();
  });
  const element = h("div.stack", add);

  function append(item) {
    const remove = button(
      "Remove",
      () => {
        editors
          .splice(
            editors.findIndex((editor) => editor.remove === remove),
            1,
          )[0]
          .element.remove();
        add.focus();
        changed();
      },
      { "aria-label": `Remove this ${noun}` },
    );
    editors.push({ ...edit(item, remove), remove });
    add.before(editors.at(-1).element);
    return editors.at(-1).element;
  }

  function changed() {
    for (const { remove } of editors) remove.hidden = editors.length <= least;
    element.dispatchEvent(new Event("input", { bubbles: true }));
  }

  items.forEach(append);
  changed();
  return { element, read: (path) => editors.map((editor, i) => editor.read(`${path}[${i}]`)) };
}

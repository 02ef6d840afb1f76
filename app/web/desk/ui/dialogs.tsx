// The open dialogs, the last on top. They lie outside the pages, so any page can open any of them.

import { signal } from "@preact/signals";
import { createContext, type VNode } from "preact";
import { randomId } from "../core/numbers";

const stack = signal<{ key: string; dialog: VNode }[]>([]);

/** Takes the dialog around it off the stack. */
export const RemoveDialog = createContext(() => {});

export function openDialog(dialog: VNode) {
  stack.value = [...stack.value, { key: randomId(), dialog }];
}

export function closeDialogs() {
  stack.value = [];
}

/** In place of the one on top. */
export function replaceDialog(dialog: VNode) {
  topDialog()?.close();
  openDialog(dialog);
}

export const topDialog = () => [...document.querySelectorAll("dialog")].at(-1);

export function Dialogs() {
  const remove = (key: string) => {
    stack.value = stack.value.filter((entry) => entry.key !== key);
  };
  return stack.value.map(({ key, dialog }) => (
    <RemoveDialog.Provider key={key} value={() => remove(key)}>
      {dialog}
    </RemoveDialog.Provider>
  ));
}

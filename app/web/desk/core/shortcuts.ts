import { useWindowEvent } from "./live";

/** Single keys, which act unless something is being typed or a dialog is open. False leaves one out. */
export function useShortcuts(actions: Record<string, (() => unknown) | false | undefined>) {
  useWindowEvent("keydown", (event) => {
    const action = actions[event.key];
    const isBusy =
      document.activeElement?.matches("input, select, textarea") ||
      document.querySelector("dialog, :popover-open");
    // Many keyboards type a bracket with AltGr, which counts as Ctrl and Alt.
    const isCommand =
      event.metaKey || (!event.getModifierState("AltGraph") && (event.ctrlKey || event.altKey));
    if (!action || isBusy || isCommand || event.defaultPrevented) return;
    event.preventDefault();
    action();
  });
}

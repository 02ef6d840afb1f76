// A button that reports something. It rests for a moment whenever another has just come under the finger.

import { signal } from "@preact/signals";

const SETTLE_MS = 600;
const settling = signal(false);
let timer = 0;

export function settle() {
  settling.value = true;
  clearTimeout(timer);
  timer = setTimeout(() => {
    settling.value = false;
  }, SETTLE_MS);
}

export function TapButton(props: { children: string; onTap: () => void; tone?: "primary" | "danger" }) {
  function onClick() {
    if (settling.peek()) return;
    settle();
    props.onTap();
  }
  return (
    <button type="button" class={props.tone} disabled={settling.value} onClick={onClick}>
      {props.children}
    </button>
  );
}

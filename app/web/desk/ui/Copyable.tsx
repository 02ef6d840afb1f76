import { useRef, useState } from "preact/hooks";
import { Button } from "./parts";

/** Puts the input's text on the clipboard. */
export async function copyFrom(input: HTMLInputElement | null) {
  input?.select();
  // Only an https page has the clipboard.
  await (navigator.clipboard?.writeText(input?.value ?? "") ?? document.execCommand("copy"));
}

/** A secret that is shown once. It stays on the screen after it is copied. */
export function Copyable({ label, text }: { label: string; text: string }) {
  const input = useRef<HTMLInputElement>(null);
  const [isCopied, setCopied] = useState(false);
  return (
    <div class="copyable">
      <input ref={input} readOnly value={text} aria-label={label} />
      <Button class="primary" onClick={() => copyFrom(input.current).then(() => setCopied(true))}>
        {isCopied ? "Copied" : "Copy"}
      </Button>
    </div>
  );
}

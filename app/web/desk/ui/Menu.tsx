import { useId, useState } from "preact/hooks";
import { Button, type Parent } from "./parts";

/** A button that opens its children, which are buttons, below it. */
export function Menu({ label, children }: Parent & { label: string }) {
  const id = useId();
  const [corner, setCorner] = useState({});
  return (
    <>
      <Button
        popoverTarget={id}
        onClick={({ currentTarget }) => {
          const { bottom, right } = currentTarget.getBoundingClientRect();
          setCorner({ "--top": `${bottom + scrollY + 4}px`, "--right": `${right}px` });
        }}
      >
        {label}
      </Button>
      <div class="menu" id={id} popover="auto" style={corner} onClick={(e) => e.currentTarget.hidePopover()}>
        {children}
      </div>
    </>
  );
}

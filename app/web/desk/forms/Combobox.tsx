// A text field that offers matches as one types.

import type { ComponentChildren, TargetedKeyboardEvent } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { errorText } from "../messages/faults";
import { Labelled, type Maybe, useFault } from "./fields";

const PAUSE_MS = 120;

export interface Option {
  label: string;
  note?: string;
  /** It may give further matches, which then take the place of these. */
  pick: () => Promise<Matches> | undefined;
}

export interface Matches {
  options: Option[];
  /** Shown above them, such as that there are more. */
  message?: Maybe<string | false>;
  credit?: ComponentChildren;
}

interface Props {
  label: string;
  name: string;
  text: string;
  placeholder: string;
  required?: boolean;
  fault?: string | false;
  onText: (text: string) => void;
  search: (text: string) => Promise<Matches>;
}

const NOTHING: Matches = { options: [] };

export function Combobox({ label, text, fault, onText, search, ...attributes }: Props) {
  const id = useId();
  const input = useFault(fault);
  const popup = useRef<HTMLDivElement>(null);
  /** The search that is due or awaited. */
  const pending = useRef<{ timer?: number } | null>(null);
  const [{ options, message, credit }, setMatches] = useState(NOTHING);
  const [active, setActive] = useState(0);
  const isOpen = options.length > 0 || Boolean(message);

  function close() {
    clearTimeout(pending.current?.timer);
    pending.current = null;
    setMatches(NOTHING);
  }

  async function show(answer: Promise<Matches>) {
    clearTimeout(pending.current?.timer);
    const mine = {};
    pending.current = mine;
    const found = await answer.catch((error) => ({ options: [], message: errorText(error) }));
    if (pending.current !== mine) return;
    pending.current = null;
    setMatches(found);
    setActive(0);
  }

  const latestSearch = useRef(search);
  latestSearch.current = search;
  const look = () => show(latestSearch.current(input.current?.value.trim() ?? ""));

  function onInput(typed: string) {
    close();
    onText(typed);
    pending.current = { timer: setTimeout(look, PAUSE_MS) };
  }

  function pick(option: Option) {
    close();
    const further = option.pick();
    if (further) show(further);
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLInputElement>) {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const chosen = options[active];
    if (step && chosen) setActive((active + step + options.length) % options.length);
    else if (event.key === "Escape" && isOpen) close();
    else if (event.key === "Enter" && chosen) pick(chosen);
    // Enter may come before the matches, and then shows them: nothing unseen is ever picked.
    else if (step || (event.key === "Enter" && (isOpen || pending.current))) look();
    else return;
    event.preventDefault();
  }

  useLayoutEffect(() => {
    if (!input.current || !popup.current) return;
    const { bottom, left, width } = input.current.getBoundingClientRect();
    Object.assign(popup.current.style, {
      top: `${bottom + 2}px`,
      left: `${left}px`,
      width: `${Math.max(width, 280)}px`,
      maxHeight: `${Math.max(innerHeight - bottom - 10, 80)}px`,
    });
    popup.current.togglePopover(isOpen);
    popup.current.querySelector("[aria-selected=true]")?.scrollIntoView({ block: "nearest" });
  }, [options, isOpen, active]);

  return (
    <div class="combobox">
      <Labelled label={label}>
        <input
          ref={input}
          type="text"
          role="combobox"
          autocomplete="off"
          maxLength={200}
          value={text}
          aria-autocomplete="list"
          aria-controls={id}
          aria-expanded={isOpen}
          aria-activedescendant={options.length ? `${id}-${active}` : undefined}
          onInput={(event) => onInput(event.currentTarget.value)}
          onKeyDown={onKeyDown}
          onFocus={() => text || look()}
          onClick={look}
          onBlur={close}
          {...attributes}
        />
      </Labelled>
      <div class="options" popover="manual" ref={popup} onMouseDown={(event) => event.preventDefault()}>
        {message && <p role="status">{message}</p>}
        <div id={id} role="listbox" aria-label="Matches" hidden={!options.length}>
          {options.map((option, i) => (
            <div id={`${id}-${i}`} role="option" aria-selected={i === active} onClick={() => pick(option)}>
              {option.label}
              <small>{option.note}</small>
            </div>
          ))}
        </div>
        {credit && <p>{credit}</p>}
      </div>
    </div>
  );
}

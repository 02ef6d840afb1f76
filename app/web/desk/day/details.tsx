// What the details of a rider and of a vehicle share.

import { spoken } from "../messages/limits";
import { Button, Fold, type Parent } from "../ui/parts";
import type { OnRound } from "./store";
import { TONES, type Trouble } from "./troubles";

export const Heading = ({ store, children }: OnRound & Parent) => (
  <div class="card-head">
    <h2>{children}</h2>
    <Button aria-label="Clear the selection" onClick={() => store.select({})}>
      ×
    </Button>
  </div>
);

/** All but the worst two are folded away. */
export function Warnings({ store, about }: OnRound & { about: (trouble: Trouble) => boolean }) {
  const notes = store.troubles
    .filter(about)
    .map(({ kind, request, line }) => (
      <p class={`advice ${TONES[kind]}`}>{spoken(store.day, request, line)}</p>
    ));
  return (
    <>
      {notes.slice(0, 2)}
      {notes.length > 2 && <Fold summary={`${notes.length - 2} more`}>{notes.slice(2)}</Fold>}
    </>
  );
}

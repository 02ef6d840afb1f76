import type { Day } from "../day/day";
import type { Bound } from "../forms/draft";
import { CountField, type Maybe } from "../forms/fields";

/** A place in a round that has its own travel matrix. */
export const MatrixRow = ({ day, cell }: { day: Day; cell: Bound<Maybe<number>> }) => (
  <CountField label="Matrix row" cell={cell} max={(day.round.travel.minutes?.length ?? 0) - 1} />
);

import type { Input, Output } from "../../shared/api";
import type { Cell } from "./draft";
import { CountField, FieldRow, NamesField } from "./fields";

/** What a form says of a party. Whatever it leaves unsaid stays as it is, or as on the rider's record. */
export interface Party {
  load?: number | Input<"Load"> | null;
  wheelchairs?: number | null;
  needs?: string[] | null;
}
export type KnownParty = Pick<Output<"Rider-Output">, "load" | "wheelchairs" | "needs">;

export const ONE_ON_FOOT: KnownParty = { load: { booked: 1 }, wheelchairs: 0, needs: [] };

/** It shows `known` until a field is touched. */
export function PartyFields({ cell, known = ONE_ON_FOOT }: { cell: Cell<Party>; known?: KnownParty }) {
  const { load = known.load, wheelchairs = known.wheelchairs, needs = known.needs } = cell.value;
  const seats = typeof load === "object" && load ? load.booked : load;
  const bound = <K extends keyof Party, T extends Party[K]>(name: K, value: T) => ({
    name,
    get value() {
      return value;
    },
    set value(typed: T) {
      cell.patch({ [name]: typed });
    },
  });

  /** A rider in a wheelchair takes no seat, so the first wheelchair replaces the one seat. */
  function onWheelchairs(count: number | null) {
    const alone = known.load.booked + known.wheelchairs === 1;
    const untyped = typeof cell.value.load !== "number";
    if (alone && untyped && count !== null) cell.patch({ load: { booked: count ? 0 : 1 } });
  }

  return (
    <FieldRow>
      <CountField
        label="Seats"
        cell={bound("load", seats)}
        fault={!seats && !wheelchairs && "needs a seat or a wheelchair"}
      />
      <CountField label="Wheelchairs" cell={bound("wheelchairs", wheelchairs)} onValue={onWheelchairs} />
      <NamesField
        label="Needs"
        cell={bound("needs", needs)}
        placeholder="such as lift"
        onValue={(names) => names ?? cell.patch({ needs: [] })}
      />
    </FieldRow>
  );
}

/** Those of a draft's fields that speak of the party. A null there is only a field that is being typed in. */
export const statedParty = ({ load, wheelchairs, needs }: Party) => ({
  load: load ?? undefined,
  wheelchairs: wheelchairs ?? undefined,
  needs: needs ?? undefined,
});

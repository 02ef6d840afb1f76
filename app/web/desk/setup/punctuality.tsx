// The limit on being late, in plain words.

import type { Cell } from "../forms/draft";
import { Labelled, Select } from "../forms/fields";
import { type Setup, USUAL_LATE_PROBABILITY } from "./setup";

export const NO_LIMIT = 1;
const LEVELS = [NO_LIMIT, 0.2, USUAL_LATE_PROBABILITY, 0.05, 0.02];

export const levelName = (limit: number) =>
  limit === NO_LIMIT ? "No time kept in hand" : `Late on at most 1 day in ${Number((1 / limit).toFixed(1))}`;

/** A limit needs to know how much times vary. */
export const withLimit = <S extends Setup>(setup: S, late_probability: number): S => ({
  ...setup,
  risk: { ...setup.risk, late_probability },
  travel: { ...setup.travel, spread: setup.travel.spread ?? {} },
});

/** `unsaid` is the level of a setup that states none. */
export function PunctualityField({ setup, unsaid }: { setup: Cell<Setup>; unsaid: number }) {
  const limit = setup.value.risk.late_probability ?? unsaid;
  return (
    <Labelled label="Each stop is planned to be" hint="A stricter level takes more paid hours.">
      <Select
        name="risk.late_probability"
        options={[...new Set([...LEVELS, limit])].map((level) => [String(level), levelName(level)])}
        value={String(limit)}
        onSelect={(level) => setup.patch(withLimit(setup.value, Number(level)))}
      />
    </Labelled>
  );
}

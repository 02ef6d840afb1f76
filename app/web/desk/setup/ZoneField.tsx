import { useId } from "preact/hooks";
import type { Bound } from "../forms/draft";
import { type Maybe, TextField } from "../forms/fields";

export function ZoneField({ cell }: { cell: Bound<Maybe<string>> }) {
  const zones = useId();
  return (
    <>
      <TextField label="Time zone" cell={cell} list={zones} required />
      <datalist id={zones}>
        {Intl.supportedValuesOf("timeZone").map((zone) => (
          <option value={zone} />
        ))}
      </datalist>
    </>
  );
}

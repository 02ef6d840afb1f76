// A control for each choice that a person may have to make about a spreadsheet.

import type { TargetedKeyboardEvent } from "preact";
import type { Output } from "../../shared/api";
import { capitalized, counted } from "../../shared/format";
import { Check, FieldRow, Labelled, Select } from "../forms/fields";
import { Table } from "../ui/parts";

export type Preview = Output<"Preview">;
export type Profile = Preview["profile"];

export interface Choosing {
  preview: Preview;
  /** Asks for the preview again, by this profile. */
  choose: (profile: Partial<Profile>) => void;
}

/** No field has this name. */
const IGNORE = "-";
const UNANSWERED = ["", "Choose one"] as const;
const SWITCHES = [
  ["skip_other_days", "Leave out rows of other days"],
  ["skip_bad_rows", "Leave out rows with problems"],
  ["minutes_since_midnight", "Times are minutes since midnight"],
] as const;

export function Workbook({ preview: { sheets, hidden_rows: hidden, profile }, choose }: Choosing) {
  return (
    <>
      {sheets.length > 1 && (
        <Labelled label="Sheet">
          <Select
            options={[UNANSWERED, ...sheets.map((name) => [name, name] as const)]}
            value={profile.sheet}
            onSelect={(sheet) => choose({ sheet: sheet || null })}
          />
        </Labelled>
      )}
      {hidden > 0 && (
        <Labelled label={`The workbook hides ${counted(hidden, "row")}`}>
          <Select
            options={[UNANSWERED, ["skip", "Leave them out"], ["read", "Read them too"]]}
            value={profile.hidden_rows}
            onSelect={(answer) => choose({ ...profile, hidden_rows: answer || null })}
          />
        </Labelled>
      )}
    </>
  );
}

export const Columns = (props: Choosing) => (
  <Table columns={["In the file", "Read as", "Keep rows with"]} aria-label="Columns">
    {props.preview.columns.map((column) => (
      <tr class={column.waiting ? "waiting" : undefined}>
        <th scope="row">
          {column.header}
          <small>{column.samples.join(" · ")}</small>
        </th>
        <td>
          <Meaning column={column} {...props} />
          <small>
            {column.waiting
              ? "It may change a ride: read it, ignore it, or keep only some rows"
              : column.guessed && "A guess"}
          </small>
        </td>
        <td>
          <KeptRows column={column} {...props} />
        </td>
      </tr>
    ))}
  </Table>
);

function Meaning({ column, preview: { fields, profile }, choose }: Choosing & { column: Output<"Column"> }) {
  const { header, waiting } = column;
  const chosen = Object.keys(profile.columns).find((name) => profile.columns[name] === header);
  const ours = chosen ?? column.read_as;

  function onSelect(name: string) {
    const columns = {
      ...profile.columns,
      ...(ours && { [ours]: "" }),
      ...(name && name !== IGNORE && { [name]: header }),
    };
    const others = profile.ignore.filter((other) => other !== header);
    choose({ ...profile, columns, ignore: name === IGNORE ? [...others, header] : others });
  }

  const isIgnored = profile.ignore.includes(header) || (!ours && !waiting);
  return (
    <Select
      aria-label={`Read ${header} as`}
      options={[
        ...(waiting ? [UNANSWERED] : []),
        [IGNORE, "Ignore this column"],
        ...fields.map(({ name, label }) => [name, label] as const),
      ]}
      value={isIgnored ? IGNORE : ours}
      onSelect={onSelect}
    />
  );
}

function KeptRows({
  column: { header, values },
  preview: { profile },
  choose,
}: Choosing & { column: Output<"Column"> }) {
  const { [header]: kept = [], ...others } = profile.where;
  // Each option is a list as JSON, since a saved profile may keep several values.
  const options = new Map([
    ["[]", "All"],
    ...(values ?? []).map(
      ({ value, rows }) =>
        [JSON.stringify([value]), `${value || "(empty)"} (${counted(rows, "row")})`] as const,
    ),
  ]);
  if (!options.has(JSON.stringify(kept))) options.set(JSON.stringify(kept), kept.join(" or "));
  return (
    (options.size > 2 || kept.length > 0) && (
      <Select
        aria-label={`Keep rows where ${header} is`}
        options={[...options]}
        value={JSON.stringify(kept)}
        onSelect={(list) =>
          choose({ ...profile, where: list === "[]" ? others : { ...others, [header]: JSON.parse(list) } })
        }
      />
    )
  );
}

export const Codes = ({ preview, choose }: Choosing) =>
  [...Map.groupBy(preview.codes, (code) => code.field)].map(([field, codes]) => (
    <fieldset key={field}>
      <legend>
        {preview.fields.find(({ name }) => name === field)?.label}: the codes in {codes[0]?.header}
      </legend>
      <FieldRow>
        {codes.map((code) => (
          <CodeField key={code.code} {...{ code, preview, choose }} />
        ))}
      </FieldRow>
    </fieldset>
  ));

function CodeField({
  code: { field, code, meaning, choices },
  preview: { profile },
  choose,
}: Choosing & { code: Output<"Code"> }) {
  function explain(text: string) {
    const others = Object.entries(profile.codes[field] ?? {}).filter(
      ([name]) => name.toLowerCase() !== code.toLowerCase(),
    );
    const meanings = Object.fromEntries(text.trim() ? [...others, [code, text.trim()]] : others);
    choose({ ...profile, codes: { ...profile.codes, [field]: meanings } });
  }

  function onKeyDown(event: TargetedKeyboardEvent<HTMLInputElement>) {
    if (event.key !== "Enter") return;
    // It would upload before the new meaning has been seen.
    event.preventDefault();
    explain(event.currentTarget.value);
  }

  return (
    <Labelled label={`${code || "An empty cell"} means`}>
      {choices ? (
        <Select
          options={[UNANSWERED, ...choices.map((choice) => [choice, capitalized(choice)] as const)]}
          value={profile.codes[field]?.[code] ?? meaning}
          onSelect={explain}
        />
      ) : (
        <input
          defaultValue={meaning ?? ""}
          placeholder="a number"
          autocomplete="off"
          onChange={(event) => explain(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
      )}
    </Labelled>
  );
}

/** Sent once it is typed in full, since every choice reads the file again. */
export const Sender = ({ preview: { profile }, choose }: Choosing) => (
  <Labelled
    label="Sender"
    hint="Such as a broker. Give the same name each time: it keeps their ids apart from others'."
  >
    <input
      defaultValue={profile.source ?? ""}
      maxLength={40}
      onChange={(event) => choose({ ...profile, source: event.currentTarget.value.trim() || null })}
    />
  </Labelled>
);

export const Switches = ({ preview: { profile }, choose, manyDays }: Choosing & { manyDays?: boolean }) => (
  <FieldRow>
    {SWITCHES.filter(([name]) => !manyDays || name !== "skip_other_days").map(([name, label]) => (
      <Check
        label={label}
        checked={profile[name]}
        onCheck={(checked) => choose({ ...profile, [name]: checked })}
      />
    ))}
  </FieldRow>
);

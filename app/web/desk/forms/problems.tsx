// Puts a refusal in the form's own terms: a file's by row, and others by the field at fault.

import type { ComponentChildren } from "preact";
import { ApiError, type Fault } from "../../shared/api";
import { capitalized, counted, joined } from "../../shared/format";
import { causeText, errorText } from "../messages/faults";
import { Bullets, Table } from "../ui/parts";

const MOST_SHOWN = 200;
const MAX_FILE_MB = 32;

/** An error that a form shows as it shows the service's. */
export const refusal = (place: string, cause: string) =>
  new ApiError(422, { detail: cause, errors: [{ place, cause }] });

/** A browser refuses to read a file that was saved after it was chosen. */
export async function readFile(file: File | null, place: string) {
  if (!file) throw refusal(place, "is needed");
  if (file.size > MAX_FILE_MB * 2 ** 20) throw refusal(place, `is larger than ${MAX_FILE_MB} MB`);
  const bytes = await file.arrayBuffer().catch(() => {
    throw refusal(place, "has changed since you chose it. Choose it again");
  });
  return new Blob([bytes]);
}

const inputsOf = (form: HTMLFormElement) => [
  ...form.querySelectorAll<HTMLInputElement>("input, select, textarea"),
];

/** What the inputs themselves find wrong. */
export function ownRefusal(form: HTMLFormElement) {
  const faults = inputsOf(form)
    .filter((input) => input.willValidate && !input.validity.valid)
    .map(({ name, validity, validationMessage }) => ({
      place: name,
      cause: validity.valueMissing && !validity.customError ? "is needed" : validationMessage,
    }));
  return faults.length ? new ApiError(422, { errors: faults }) : null;
}

/** The input that is named for the field at this path, or else the first within it. */
function inputAt(form: HTMLFormElement, place: string) {
  const path = place.replace(/^(request|requests\[\d+\]|\[\d+\])\./, "").replace(/\.(lat|lon)$/, "");
  const inputs = inputsOf(form).filter(({ name }) => name);
  return inputs.find(({ name }) => name === path) ?? inputs.find(({ name }) => name.startsWith(`${path}.`));
}

const labelOf = (input?: HTMLInputElement) => input?.labels?.[0]?.querySelector("span")?.textContent;

/** Marks the inputs at fault, and only those. Gives the first. */
export function markFaults(form: HTMLFormElement, error?: unknown) {
  const faults = error instanceof ApiError ? error.faults : [];
  const atFault = faults.flatMap(({ place }) => inputAt(form, place) ?? []);
  for (const input of inputsOf(form)) input.ariaInvalid = atFault.includes(input) ? "true" : null;
  for (const input of atFault) input.closest("details")?.setAttribute("open", "");
  return atFault[0];
}

function describe(fault: Fault, form: HTMLFormElement) {
  const parent = fault.place.slice(0, fault.place.lastIndexOf(".") + 1);
  const cause = causeText(fault, (field) => labelOf(inputAt(form, parent + field) ?? inputAt(form, field)));
  const input = inputAt(form, fault.place);
  if (input) {
    const group = input.closest("fieldset")?.querySelector(":scope > legend")?.textContent;
    return `${joined([group, labelOf(input)])}: ${cause}`;
  }
  // Only someone who wrote the document themselves can do anything with a path.
  const inFile = fault.place && form.querySelector("[type=file]");
  return inFile ? `${fault.place}: ${cause}` : capitalized(cause);
}

export function explain(error: unknown, form: HTMLFormElement) {
  const faults = error instanceof ApiError ? error.faults : [];
  if (!faults.length) return <p>{errorText(error)}</p>;
  if (!faults.some((fault) => fault.row))
    return <Bullets lines={faults.slice(0, MOST_SHOWN).map((fault) => describe(fault, form))} />;
  return (
    <>
      <p>
        <b>{counted(faults.length, "problem")}, so nothing was added.</b> Correct the file, then choose it
        again.
      </p>
      <RowFaults faults={faults} count={faults.length} />
    </>
  );
}

export function RowFaults(props: {
  faults: Fault[];
  count: number;
  remedy?: (fault: Fault) => ComponentChildren;
}) {
  const shown = props.faults.slice(0, MOST_SHOWN);
  return (
    <>
      <Table columns={[{ number: "Row" }, "Column", "Problem"]} aria-label="Problems">
        {shown.map((fault) => (
          <tr>
            <td class="number">{fault.row}</td>
            <td>{fault.column}</td>
            <td>
              {capitalized(causeText(fault))} {props.remedy?.(fault)}
            </td>
          </tr>
        ))}
      </Table>
      {props.count > shown.length && <p>These are the first {shown.length}.</p>}
    </>
  );
}

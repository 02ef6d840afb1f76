// Puts a refusal in the form's own terms: a file's by row, and others by the field at fault.

import { h, numeric, table } from "../lib/dom.js";
import { counted, prose } from "../lib/format.js";

const MOST_SHOWN = 500;

export function explain({ message, faults = [] }, form) {
  if (!faults.length) return h("p", prose(withLabels(message, form)));
  const shown = faults.slice(0, MOST_SHOWN);
  const rest = faults.length > MOST_SHOWN && h("p", `These are the first ${MOST_SHOWN}.`);
  if (!faults.some((fault) => fault.row))
    return [
      h(
        "ul",
        shown.map((fault) => h("li", describe(fault, form))),
      ),
      rest,
    ];
  const row = (fault) =>
    h("tr", h("td.number", fault.row), h("td", fault.column), h("td", prose(fault.cause)));
  return [
    h(
      "p",
      h("b", `${counted(faults.length, "problem")}, so nothing was added.`),
      " Correct the file, then choose it again.",
    ),
    table([numeric("Row"), "Column", "Problem"], h("tbody", shown.map(row))),
    rest,
  ];
}

/** The service names a field as the API does, such as return_time. */
const withLabels = (text, form) =>
  text.replace(/\b[a-z]+(_[a-z]+)+\b/g, (word) => {
    const input = [...form.elements].find(({ name }) => name.split(".").at(-1) === word);
    return input ? `“${input.labels[0].textContent}”` : word;
  });

/** An input is named for the path of its field in the document. Marks the one at fault. */
function describe({ place, cause: said }, form) {
  const cause = withLabels(said, form);
  const path = place.replace(/^(request|requests\[\d+\]|\[\d+\])\./, "").replace(/\.(lat|lon)$/, "");
  const input =
    form.elements.namedItem(path) ?? [...form.elements].find(({ name }) => name.startsWith(`${path}.`));
  if (!input) return place ? `${place}: ${cause}` : prose(cause);
  input.ariaInvalid = "true";
  input.closest("details")?.setAttribute("open", "");
  const names = [input.closest("fieldset")?.querySelector("legend"), input.labels[0].querySelector("span")];
  return prose(
    `${names
      .filter(Boolean)
      .map((name) => name.textContent)
      .join(", ")}: ${cause}`,
  );
}

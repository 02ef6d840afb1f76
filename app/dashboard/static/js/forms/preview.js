// How a spreadsheet would be read, with a control for each choice that a person may have to make.

import { api } from "../lib/api.js";
import { button, h, numeric, table } from "../lib/dom.js";
import { counted, number, placeName, prose } from "../lib/format.js";
import { openForm } from "./dialog.js";
import { checkbox, choice, field, fieldRow } from "./fields.js";
import { placeField } from "./place.js";

const ORIGINS = {
  remembered: "Read as the last file with these headers was. Check which rows it keeps.",
  guessed: "Check how it is read. Your choices are remembered for the next file with these headers.",
  given: "Your choices are remembered for the next file with these headers.",
};
const SWITCHES = {
  skip_other_days: "Leave out rows of other days",
  skip_bad_rows: "Leave out rows with problems",
  minutes_since_midnight: "Times are minutes since midnight",
};
const MOST_ERRORS = 50;

/** `look(profile)` asks for the preview again, with other choices. */
export function previewOf(preview, kind, look) {
  const { profile, sheets, columns, first, notices, origin } = preview;
  // In place, so that a second choice builds on the first even before that has been answered.
  const change = (edit) => {
    edit(profile);
    look(profile);
  };
  const sheetNames = [["", "Choose one"], ...sheets.map((name) => [name, name])];
  const onSheet = ({ target }) => look({ sheet: target.value || null });
  const cells = ({ row, item }) =>
    h(
      "tr",
      h("td.number", row),
      kind.cells(item).map((cell) => h("td", cell)),
    );
  const flip = ([name, label]) =>
    checkbox(label, {
      checked: profile[name],
      "data-key": name,
      onchange: ({ target }) => change(() => (profile[name] = target.checked)),
    });
  return [
    sheets.length > 1 &&
      choice("Sheet", { value: profile.sheet, "data-key": "sheet", onchange: onSheet }, sheetNames),
    verdict(preview, kind),
    notices.map((notice) => h("p.advice.warn", prose(notice))),
    problems(preview, () => look(profile)),
    preview.errors.some((error) => !error.address) && kind.mend?.(() => look(profile)),
    columns.length > 0 && [h("h3", "Columns"), h("p.muted", ORIGINS[origin]), columnTable(preview, change)],
    codeFields(preview, change),
    kind.noun === "booking" && columns.length > 0 && fieldRow(Object.entries(SWITCHES).map(flip)),
    first.length > 0 && [
      h("h3", "The first rows, as understood"),
      table([numeric("Row"), ...kind.headings], h("tbody", first.map(cells)), { "aria-label": "First rows" }),
    ],
  ];
}

function verdict(preview, { noun }) {
  const { ready, kept_rows: kept, total_rows: total, error_count: errors } = preview;
  if (ready && preview.several_days) return null;
  const rows = kept === total ? counted(total, "row") : `${number(kept)} of ${counted(total, "row")}`;
  const text = ready
    ? `Ready to add ${noun}s from ${rows}.`
    : `${counted(errors, "problem")} to mend first, here or in the file.`;
  return h(`p.advice.${ready ? "good" : "bad"}`, { role: "status" }, text);
}

function columnTable({ columns, fields, profile }, change) {
  const select = (name, value, options, edit) =>
    h(
      "select",
      { "aria-label": name, "data-key": name, onchange: ({ target }) => change(() => edit(target.value)) },
      options.map(([own, text]) => h("option", { value: own, selected: own === value }, text)),
    );
  const meanings = [["", "Not read"], ...fields.map(({ name, label }) => [name, label])];

  function row({ header, read_as: ours, guessed, samples, values }) {
    const readAs = select(`Read ${header} as`, ours ?? "", meanings, (name) => {
      if (ours) profile.columns[ours] = "";
      if (name) profile.columns[name] = header;
    });
    // Each option is a list as JSON, since a saved profile may keep several values.
    const kept = JSON.stringify(profile.where[header] ?? []);
    const options = new Map([
      ["[]", "All"],
      ...(values ?? []).map(({ value, rows }) => [
        JSON.stringify([value]),
        `${value || "(empty)"} (${counted(rows, "row")})`,
      ]),
    ]);
    if (!options.has(kept)) options.set(kept, profile.where[header].join(" or "));
    const keep =
      (options.size > 2 || kept !== "[]") &&
      select(`Keep rows where ${header} is`, kept, [...options], (list) => {
        if (list === "[]") delete profile.where[header];
        else profile.where[header] = JSON.parse(list);
      });
    return h(
      "tr",
      h("th", { scope: "row" }, header, h("small", samples.join(" · "))),
      h("td", readAs, guessed && h("small", "A guess")),
      h("td", keep),
    );
  }

  return table(["In the file", "Read as", "Keep rows with"], h("tbody", columns.map(row)), {
    "aria-label": "Columns",
  });
}

function codeFields({ codes, fields, profile }, change) {
  const input = ({ field: ours, code, meaning }) => {
    const onchange = ({ target }) =>
      change(() => {
        const others = Object.entries(profile.codes[ours] ?? {}).filter(
          ([name]) => name.toLowerCase() !== code.toLowerCase(),
        );
        profile.codes[ours] = Object.fromEntries(
          target.value.trim() ? [...others, [code, target.value.trim()]] : others,
        );
      });
    // Enter would upload before the new meaning has been seen.
    const onkeydown = (event) => event.key === "Enter" && (event.preventDefault(), onchange(event));
    return field(`${code} means`, {
      value: meaning,
      placeholder: "a number",
      "data-key": `${ours} ${code}`,
      onchange,
      onkeydown,
    });
  };
  const group = ([ours, items]) =>
    h(
      "fieldset",
      h("legend", `${fields.find(({ name }) => name === ours).label}: the codes in ${items[0].header}`),
      fieldRow(items.map(input)),
    );
  return [...Map.groupBy(codes, (code) => code.field)].map(group);
}

function problems({ errors, error_count: count }, again) {
  if (!errors.length) return null;
  const row = (error) =>
    h(
      "tr",
      h("td.number", error.row),
      h("td", error.column),
      h(
        "td",
        prose(error.cause),
        " ",
        error.address &&
          button("Choose the place", () => settleAddress(error, again), {
            class: "link",
            "data-key": `${error.row} ${error.column}`,
          }),
      ),
    );
  return h(
    "div.problem",
    { tabindex: 0 },
    table([numeric("Row"), "Column", "Problem"], h("tbody", errors.slice(0, MOST_ERRORS).map(row)), {
      "aria-label": "Problems",
    }),
    count > MOST_ERRORS && h("p", `These are the first ${MOST_ERRORS}.`),
  );
}

/** Says once what an address in the file means. The service remembers it for every later file. */
function settleAddress({ address, candidates, rider_id: rider }, again) {
  const place = placeField("Place", "place", {}, { known: candidates ?? [] });
  const take = (candidate) => {
    place.set(candidate);
    place.showMap(true);
  };
  const note = ({ precision }) =>
    precision && precision !== "address" ? ` (only the ${precision}: move the dot to the door)` : "";
  openForm({
    title: `Where is “${address}”?`,
    action: "Use this place",
    body: [
      h(
        "div.stack",
        (candidates ?? []).map((candidate) =>
          button(placeName(candidate) + note(candidate), () => take(candidate), { class: "link" }),
        ),
      ),
      place.element,
    ],
    async act() {
      const { lat, lon } = place.read();
      await api.put("places", { json: { label: address, lat, lon, rider_id: rider } });
      again();
    },
  });
}

// Creates a round: from a form, with an earlier round's fleet, or from a file.

import { api, path } from "../lib/api.js";
import { Clock, nextDate } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { clockTime, roundName } from "../lib/format.js";
import { openForm } from "./dialog.js";
import { choice, field, fieldRow, suggestions } from "./fields.js";
import { setupEditor, USUAL_SETUP } from "./setup.js";
import { readHours, timeOfDayField } from "./times.js";
import { readFile } from "./upload.js";

/** `earlier` are the statuses of the rounds so far, the newest first. */
export function newRound(earlier) {
  const zone = earlier[0]?.timezone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const today = new Date().toLocaleDateString("sv");
  const setup = setupEditor(USUAL_SETUP, () => readSpan(form.elements));
  const fleet = h("fieldset.bare", setup.element);
  const sources = earlier.map((round) => [round.id, `As in ${roundName(round)}, ${new Clock(round).date}`]);

  function onchange({ target: { form, value } }) {
    fleet.hidden = fleet.disabled = Boolean(value);
    const like = earlier.find((round) => round.id === value);
    if (!like) return;
    const clock = new Clock(like);
    form.elements.timezone.value = like.timezone;
    for (const end of ["start", "end"]) form.elements[end].value = clockTime(clock.timeOfDay(like[end]));
  }

  const form = openForm({
    title: "New round",
    wide: true,
    action: "Create round",
    body: [
      fieldRow(
        field("Name", { name: "name", maxlength: 200, required: true }),
        field("Time zone", { name: "timezone", value: zone, list: "zones", required: true }),
      ),
      suggestions("zones", Intl.supportedValuesOf("timeZone")),
      fieldRow(
        field("Date", {
          name: "date",
          type: "date",
          value: nextDate(today),
          max: "9999-12-30",
          required: true,
        }),
        timeOfDayField("Start", "start", "06:00", { required: true }),
        timeOfDayField("End", "end", "19:00", { required: true }),
      ),
      earlier.length > 0 &&
        choice("Hours, fleet and rules", { name: "like", onchange }, [["", "New"], ...sources]),
      fleet,
    ],
    act(fields, headers) {
      const like = fields.like?.value;
      if (like) return create(path`rounds/${like}/next`, { json: readSpan(fields), headers });
      return create("rounds", { json: { ...readSpan(fields), ...setup.read() }, headers });
    },
  });
}

export function openRoundFile() {
  openForm({
    title: "Open a round file",
    action: "Create round",
    body: [
      h(
        "p.muted",
        "A round document holds a fleet, its rules and any bookings, as in examples/morning.json.",
      ),
      field("Round file (JSON)", { name: "file", type: "file", accept: ".json", required: true }),
    ],
    act: async (fields, headers) => create("rounds", { body: await readFile(fields.file), headers }),
  });
}

const readSpan = (fields) => ({
  name: fields.namedItem("name").value.trim(),
  timezone: fields.timezone.value.trim(),
  ...readHours(fields.date.value, fields),
});

async function create(address, options) {
  const { id } = await api.post(address, { ...options, query: { solve: false } });
  location.hash = path`#/rounds/${id}`;
}

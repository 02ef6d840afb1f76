// Creates a round: from a form, as a kind of day, with an earlier round's fleet, or from a file.

import { api, path, readJson, send } from "../lib/api.js";
import { Clock, nextDate, todayIn } from "../lib/clock.js";
import { button, h } from "../lib/dom.js";
import { clockTime, counted, prose, roundName } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { warningOf } from "./consequences.js";
import { openForm } from "./dialog.js";
import { choice, field, fieldRow, suggestions } from "./fields.js";
import { doubtfulDepots, setupEditor, USUAL_SETUP } from "./setup.js";
import { readHours, timeOfDayField } from "./times.js";
import { readFile } from "./upload.js";

/** `earlier` are the statuses of the rounds so far, the newest first. */
export async function newRound(earlier) {
  const page = location.hash;
  const { items: templates } = await api.get("templates");
  if (location.hash !== page) return; // The dispatcher has moved on meanwhile.
  const zone = earlier[0]?.timezone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const today = todayIn(zone);
  const sources = [
    ...templates.map((template) => ({ template, text: `${template.name}, with the standing orders` })),
    { text: "New" },
    ...earlier.map((round) => ({ round, text: `As in ${roundName(round)}, ${new Clock(round).date}` })),
  ];
  const setup = setupEditor(USUAL_SETUP, () => readSpan(form.elements));
  const fleet = h("fieldset.bare", setup.element);
  const span = h(
    "fieldset.bare",
    fieldRow(
      field("Name", { name: "name", maxlength: 200, required: true }),
      field("Time zone", { name: "timezone", value: zone, list: "zones", required: true }),
      timeOfDayField("Start", "start", "06:00", { required: true }),
      timeOfDayField("End", "end", "19:00", { required: true }),
    ),
    suggestions("zones", Intl.supportedValuesOf("timeZone")),
  );
  const forget = button("Forget this kind of day", () => forgetTemplate(chosen().template.name, form), {
    class: "link minor",
  });
  const chosen = () => sources[form.elements.like.value];

  function showSource() {
    const { template, round } = chosen();
    fleet.hidden = fleet.disabled = Boolean(template ?? round);
    span.hidden = span.disabled = Boolean(template);
    forget.hidden = !template;
    if (!round) return;
    form.elements.timezone.value = round.timezone;
    for (const end of ["start", "end"])
      form.elements[end].value = clockTime(new Clock(round).timeOfDay(round[end]));
  }

  const form = openForm({
    title: "New round",
    action: "Create round",
    wide: true,
    body: [
      fieldRow(
        field("Date", {
          name: "date",
          type: "date",
          value: nextDate(today),
          max: "9999-12-30",
          required: true,
        }),
        choice(
          "Hours, fleet and rules",
          { name: "like", onchange: showSource },
          sources.map(({ text }, i) => [i, text]),
        ),
      ),
      forget,
      span,
      fleet,
    ],
    review: (fields) =>
      !fleet.hidden && warningOf(doubtfulDepots(setup.read(), fields.timezone.value.trim()), "Create anyway"),
    act(fields, headers) {
      const { template, round } = chosen();
      if (template) return fromTemplate(template.name, fields.date.value, headers);
      if (round) return create(path`rounds/${round.id}/next`, { json: readSpan(fields), headers });
      return create("rounds", { json: { ...readSpan(fields), ...setup.read() }, headers });
    },
  });
  showSource();
}

async function fromTemplate(name, date, headers) {
  const reply = await send("POST", path`templates/${name}/rounds`, { json: { date }, headers });
  const { id, notices, request_count: count } = await readJson(reply);
  const news =
    reply.status === 201
      ? `Created, with ${counted(count, "booking")} from standing orders.`
      : "That day has this round already.";
  addEventListener("hashchange", () => toast(news, { notes: notices.map(prose) }), { once: true });
  location.hash = path`#/rounds/${id}`;
}

function forgetTemplate(name, form) {
  form.closest("dialog").close();
  openForm({
    title: `Forget “${name}”?`,
    body: h("p", "The rounds made from it stay, and so do the standing orders."),
    action: "Forget it",
    dismiss: "Keep it",
    danger: true,
    act: () => api.delete(path`templates/${name}`),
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

// Uploads a spreadsheet of bookings, riders or standing orders, after showing how it is read.

import { api } from "../lib/api.js";
import { button, fill, h } from "../lib/dom.js";
import { counted, orderTimes, party, placeName, prose, sentence } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { warningOf } from "./consequences.js";
import { openForm } from "./dialog.js";
import { field, refusal } from "./fields.js";
import { previewOf } from "./preview.js";
import { explain } from "./problems.js";
import { editRound } from "./setup.js";

const MAX_FILE_MB = 32;

export function uploadBookings(store) {
  const { address } = store;
  const stop = (place) => [placeName(place), h("small", store.day.clock.span(place.earliest, place.latest))];
  upload({
    noun: "booking",
    hint: "One booking a row, with a pickup, a drop-off and a time. A place is an address, or a latitude and a longitude.",
    previewAt: `${address}/requests/preview`,
    importAt: `${address}/requests`,
    mend: (again) =>
      h(
        "p",
        button("Change the round's hours or depot", () => editRound(store, again), { class: "link" }),
      ),
    headings: ["Rider", "Pickup", "Drop-off", "Party"],
    cells: (request) => [
      request.rider_id ?? request.id,
      [stop(request.pickup), request.will_call && "Will call"],
      stop(request.dropoff),
      party(request),
    ],
  });
}

export const uploadRiders = (done) =>
  upload({
    noun: "rider",
    hint: "One rider a row, with a name and, if you have them, an id, a phone, a home, wheelchairs and notes.",
    previewAt: "riders/preview",
    importAt: "riders/import",
    headings: ["Name", "Phone", "Home", "Party"],
    cells: (rider) => [rider.name, rider.phone, rider.home && placeName(rider.home), party(rider)],
    done,
  });

export const uploadOrders = () =>
  upload({
    noun: "standing order",
    hint: "One order a row, with the rider, the days of the week, a drop-off and a time. Upload the riders first.",
    previewAt: "standing-orders/preview",
    importAt: "standing-orders/import",
    headings: ["Rider", "Days", "To", "Times"],
    cells: (order) => [
      order.rider_id,
      order.weekdays.map(sentence).join(", "),
      placeName(order.dropoff),
      orderTimes(order),
    ],
  });

function upload(kind) {
  /** Settles when a text field is left. Until then, an answer must not draw over what is being typed. */
  let typing = null;
  const oninput = ({ target }) => {
    if (target.type === "text")
      typing ??= new Promise((left) => (target.onblur = left)).then(() => (typing = null));
  };
  const shown = h("div.stack.preview", { tabindex: -1, oninput });
  const file = field("Spreadsheet (CSV, TSV or Excel)", {
    name: "file",
    type: "file",
    accept: ".csv,.tsv,.txt,.xlsx,.xls",
    required: true,
    onchange: () => look(),
    onclick: ({ target }) => (target.value = ""),
  });
  const saved = field("Profile (JSON)", {
    name: "profile",
    type: "file",
    accept: ".json",
    onchange: () => look(),
  });
  /** The file as it was when chosen, and the latest answer about it. */
  let body;
  let latest = null;

  /** Without a `profile`, it starts afresh from the chosen files. */
  function look(profile) {
    shown.ariaBusy = "true";
    typing = null;
    const mine = (latest = ask(profile).then(
      (preview) => ({ preview }),
      (error) => ({ error }),
    ));
    mine.then(async ({ preview, error }) => {
      await typing;
      if (mine !== latest) return;
      shown.ariaBusy = null;
      fill(form.querySelector(".problem:last-child"));
      if (preview) fill(shown, previewOf(preview, kind, look));
      else fill(shown, h("div.problem", { role: "alert" }, explain(error, form)));
    });
  }

  async function ask(profile) {
    if (!file.control.files.length) throw refusal("file", "is needed");
    if (!profile) body = await readFile(file.control);
    const text = profile
      ? JSON.stringify(profile)
      : saved.control.files.length
        ? new TextDecoder().decode(await readFile(saved.control))
        : null;
    return api.post(kind.previewAt, { body, query: text ? { profile: text } : {} });
  }

  const form = openForm({
    title: `Upload ${kind.noun}s`,
    action: "Upload",
    wide: true,
    body: [
      h("p.muted", kind.hint),
      file,
      shown,
      h("details", h("summary", "Use a profile saved by the command line"), saved),
    ],
    async review() {
      const { preview } = await latest;
      return preview?.ready && warningOf(doubts(preview), "Upload anyway");
    },
    async act(_, headers) {
      const { preview, error } = await latest;
      if (error) throw error;
      if (!preview.ready) throw refusal("", "nothing was added. Mend the problems above first");
      const query = { profile: JSON.stringify(preview.profile), remember: true };
      const { added, updated = [], notices } = await api.post(kind.importAt, { body, query, headers });
      const more = updated.length ? `, and updated ${updated.length}` : "";
      // The preview has shown what it found already.
      const news = notices.filter(
        (notice) => !preview.notices.some((seen) => notice.startsWith(seen.replace(/\.$/, ""))),
      );
      toast(`Added ${counted(added.length, kind.noun)}${more}.`, { notes: news.map(prose) });
      kind.done?.();
    },
  });
}

/** Bookings of the wrong day read without a fault, and can only be cancelled one by one. */
function doubts({ several_days: several, origin, profile, kept_rows: rows }) {
  if (several)
    return [`All ${counted(rows, "row")} go into this one round, though they seem to be of several days.`];
  return Object.entries(origin === "remembered" ? profile.where : {}).map(
    ([header, values]) =>
      `It keeps the same rows as last time: those where ${header} is ${values.join(" or ")}.`,
  );
}

/** A browser refuses to read a file that was saved after it was chosen. */
export async function readFile(input) {
  const [file] = input.files;
  if (file.size > MAX_FILE_MB * 2 ** 20) throw refusal(input.name, `is larger than ${MAX_FILE_MB} MB`);
  try {
    return await file.arrayBuffer();
  } catch {
    input.value = "";
    throw refusal(input.name, "has changed since you chose it. Choose it again");
  }
}

// Uploads a booking file.

import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { counted, sentence } from "../lib/format.js";
import { toast } from "../lib/toast.js";
import { openForm } from "./dialog.js";
import { field, fieldRow, labelled, refusal } from "./fields.js";

const MAX_FILE_MB = 32;

export function uploadBookings(store) {
  const lines = (name, placeholder) => h("textarea", { name, placeholder, rows: 2 });
  const options = h(
    "details",
    h("summary", "If the file has other headers, several days or several sheets"),
    fieldRow(
      labelled("Headers, one a line", lines("column", "pickup_time=Sched Time")),
      labelled("Keep only rows where", lines("where", "Status=Booked")),
    ),
    fieldRow(
      field("Sheet", { name: "sheet" }),
      field("Saved profile", { name: "profile", type: "file", accept: ".json" }),
    ),
  );
  openForm({
    title: "Upload bookings",
    action: "Upload",
    body: [
      h(
        "p.muted",
        "One booking a row, under the headers Pickup Lat, Pickup Lon, Dropoff Lat and Dropoff Lon. ",
        "Add Pickup Time or Appointment Time, and if you have them Booking ID, Customer ID, Passengers, ",
        "Wheelchairs, Pickup Address and Dropoff Address.",
      ),
      field("Booking file (CSV, TSV or Excel)", {
        name: "file",
        type: "file",
        accept: ".csv,.tsv,.txt,.xlsx",
        required: true,
      }),
      options,
    ],
    async act(fields, headers) {
      const [body, query] = [await readFile(fields.file), await readOptions(fields)];
      const { added, notices } = await api.post(`${store.address}/requests`, { body, query, headers });
      toast(`Added ${counted(added.length, "booking")}.`, { notes: notices.map(sentence) });
    },
  });
}

async function readOptions(fields) {
  const each = (input) => input.value.split("\n").map((line) => [input.name, line.trim()]);
  const profile = fields.profile.files.length ? new TextDecoder().decode(await readFile(fields.profile)) : "";
  const options = [
    ...each(fields.column),
    ...each(fields.where),
    ...each(fields.sheet),
    ["profile", profile],
  ];
  return options.filter(([, value]) => value);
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

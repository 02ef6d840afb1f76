// Counts a ride that was turned down. Looking for one is a dry run, which counts for nothing by itself.

import { api } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { toast } from "../lib/toast.js";
import { openForm } from "./dialog.js";
import { checkbox } from "./fields.js";
import { readTime, timeField } from "./times.js";

/** `wanted` is the text of a time input, and `offered` says that another time was on offer. */
export function countDenial({ day, address }, { wanted, offered = false } = {}) {
  openForm({
    title: "Count a denial",
    action: "Count it",
    body: [
      h("p", "For a caller who gets no ride. The report keeps the hour, and nothing about the rider."),
      timeField(day, "Time asked for", "time", null, { required: true, value: wanted }),
      checkbox("Another time was offered", { name: "offered", checked: offered }),
    ],
    async act(fields, headers) {
      const json = { time: readTime(day, fields.time), offered: fields.offered.checked };
      await api.post(`${address}/denials`, { json, headers });
      toast("Counted as a denial.");
    },
  });
}

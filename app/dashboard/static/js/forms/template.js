// Keeps a round's hours, fleet and rules under a name, for rounds that start with the day's standing orders.

import { api, path } from "../lib/api.js";
import { h } from "../lib/dom.js";
import { toast } from "../lib/toast.js";
import { warningOf } from "./consequences.js";
import { openForm } from "./dialog.js";
import { field } from "./fields.js";

const KEPT = ["timezone", "start", "end", "vehicles", "policy", "risk", "travel", "replanning"];

export function saveTemplate({ day: { round } }) {
  const named = (fields) => fields.kind.value.trim();
  openForm({
    title: "Save as a kind of day",
    action: "Save",
    body: [
      h(
        "p",
        "This keeps the round's hours, fleet and rules. A new round of this kind starts with its date's standing orders.",
      ),
      field("Name", {
        name: "kind",
        value: "Weekday",
        required: true,
        maxlength: 200,
        pattern: "[^\\/]*[^\\/\\s][^\\/]*",
        title: "A name without a slash",
      }),
    ],
    async review(fields) {
      const { items } = await api.get("templates");
      const replaced = items.filter(({ name }) => name === named(fields));
      return warningOf(
        replaced.map(({ name }) => `It replaces “${name}”. Rounds made from that stay as they are.`),
        "Replace",
      );
    },
    async act(fields) {
      await api.put(path`templates/${named(fields)}`, {
        json: Object.fromEntries(KEPT.map((name) => [name, round[name]])),
      });
      toast(`Saved “${named(fields)}”. Choose it under “New round”.`);
    },
  });
}

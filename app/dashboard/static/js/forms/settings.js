// Lets this device show distances, times and money in its own way.

import { h } from "../lib/dom.js";
import { chooseSettings, settings } from "../lib/settings.js";
import { openForm } from "./dialog.js";
import { checkbox, choice, fieldRow } from "./fields.js";

const CHOICES = {
  distance_unit: ["Distances", Object.entries({ km: "Kilometres", mi: "Miles" })],
  clock: ["Clock", Object.entries({ "24h": "24 hours (13:30)", "12h": "12 hours (1:30 pm)" })],
  currency: ["Currency", Intl.supportedValuesOf("currency").map((code) => [code, code])],
};

export function editSettings() {
  const select = ([name, [label, options]]) => choice(label, { name, value: settings[name] }, options);
  openForm({
    title: "Settings",
    action: "Save",
    body: [
      fieldRow(Object.entries(CHOICES).map(select)),
      checkbox("Show the solver's detail: its cost, bound and seat risk", {
        name: "detail",
        checked: settings.detail,
      }),
      h("p.muted", "These hold on this device. The currency only names the amounts, and converts nothing."),
    ],
    act(fields) {
      const chosen = Object.keys(CHOICES).map((name) => [name, fields[name].value]);
      chooseSettings({ ...Object.fromEntries(chosen), detail: fields.detail.checked });
    },
  });
}

// Takes a vehicle out of service, and brings it back.

import { api, path } from "../lib/api.js";
import { fill, h } from "../lib/dom.js";
import { riderName } from "../lib/format.js";
import { announce } from "./consequences.js";
import { openForm } from "./dialog.js";
import { checkbox, countField, fieldRow, refusal } from "./fields.js";
import { placeField, placesOf } from "./place.js";
import { readTime, timeField } from "./times.js";

export function takeOutOfService({ address, day }, vehicle) {
  const route = day.routes.find((item) => item.vehicle === vehicle);
  const breakdown = route && day.present > route.start && breakdownFields(day, route);
  openForm({
    title: `Take ${vehicle} out of service?`,
    body: [h("p", "It picks up nobody else, and its riders move to where they fit."), breakdown?.element],
    action: "Take out of service",
    danger: true,
    async act(fields, headers) {
      const query = breakdown ? breakdown.read(fields) : {};
      const reply = await api.post(address + path`/vehicles/${vehicle}/out-of-service`, { headers, query });
      announce(day, `${vehicle} is out of service.`, reply);
    },
  });
}

/** For a vehicle that has set off: since when it has stood, and where to collect those on board. */
function breakdownFields(day, route) {
  const onMatrix = day.round.travel.source === "matrix";
  const place = placeField("Where it stands", "place", {}, { known: placesOf(day.round), required: false });
  const where = h(
    "div",
    { hidden: true },
    onMatrix
      ? countField("Matrix row", "index", 0, { max: day.round.travel.minutes.length - 1 })
      : [h("p.muted", "Its last stop is filled in. Change that if it has got further."), place.element],
  );
  let guess = "";
  const aboard = h("p", { role: "status" });
  const stranded = checkbox("It cannot drive on: send another vehicle for those on board", {
    name: "collect",
    onchange({ target }) {
      where.hidden = !target.checked;
    },
  });

  function describe(since) {
    const made = route.stops.filter((stop) => stop.time <= since || stop.state === "reported");
    const riders = made.filter(
      (stop) => stop.kind === "pickup" && made.findLast(({ request }) => request === stop.request) === stop,
    );
    const names = riders.map(
      ({ request, state }) => riderName(request) + (state === "reported" ? "" : " (assumed)"),
    );
    fill(aboard, names.length ? `On board then: ${names.join(", ")}.` : "Nobody was on board then.");
    stranded.hidden = !names.length;
    where.hidden = stranded.hidden || !stranded.control.checked;
    // The last stop is the best guess at where it is.
    if (!onMatrix && made.length && place.input.value === guess) {
      place.set(made.at(-1).place);
      guess = place.input.value;
    }
  }

  function oninput({ target }) {
    try {
      describe(day.clock.moment(readTime(day, target)));
    } catch {
      fill(aboard);
    }
  }

  function read(fields) {
    const since = readTime(day, fields.since);
    if (where.hidden) return { since };
    if (onMatrix) return { since, index: fields.index.value };
    const { lat, lon } = place.read() ?? {};
    if (lat === undefined) throw refusal("place", "is needed, to send a vehicle there");
    return { since, lat, lon };
  }

  describe(day.present);
  const since = timeField(day, "Since", "since", day.present, { required: true, oninput });
  const hint = h(
    "p.muted",
    "Pickups after that time that no driver reported were not made, and go to other vehicles.",
  );
  return { element: [fieldRow(since), hint, aboard, stranded, where], read };
}

export function returnToService({ address, day }, vehicle) {
  openForm({
    title: `Return ${vehicle} to service?`,
    body: h("p", "The next solve may use it again."),
    action: "Return to service",
    async act(_, headers) {
      const reply = await api.post(address + path`/vehicles/${vehicle}/in-service`, { headers });
      announce(day, `${vehicle} is in service.`, reply);
    },
  });
}

// A place: found by its name or address, pointed out on a map, or pasted as a position.

import { api } from "../lib/api.js";
import { button, h } from "../lib/dom.js";
import { hasPosition } from "../lib/format.js";
import { combobox } from "./combobox.js";
import { field, refusal, setValue } from "./fields.js";
import { placeMap } from "./place-map.js";

const POSITION = /^\(?\s*([-+−]?\d+(?:\.\d+)?)\s*[,;\s]\s*([-+−]?\d+(?:\.\d+)?)\s*\)?$/;
const MOST_OFFERED = 8;
const ROUGH = { street: "Only the street was found.", area: "Only the area was found." };

const written = (place) => (hasPosition(place) ? `${place.lat}, ${place.lon}` : "");

function parsed(text) {
  const [lat, lon] =
    text
      .trim()
      .match(POSITION)
      ?.slice(1)
      .map((part) => Number(part.replace("−", "-"))) ?? [];
  return Math.abs(lat) <= 90 && Math.abs(lon) <= 180 ? { lat, lon } : null;
}

/** A round's places, each once. */
export function placesOf({ requests, vehicles }) {
  const all = [
    ...vehicles.map((type) => type.start),
    ...requests.flatMap(({ pickup, dropoff }) => [pickup, dropoff]),
  ];
  const places = all.filter(hasPosition).map(({ label, lat, lon }) => ({ label, lat, lon }));
  return [...new Map(places.map((place) => [JSON.stringify(place), place])).values()];
}

/** `known` places show on the map. `usual()` gives those to offer before anything is typed. */
export function placeField(
  label,
  name,
  place = {},
  { known = [], usual = () => [], required = true, onchoose } = {},
) {
  const attributes = {
    name,
    value: place.label || written(place),
    required,
    maxlength: 200,
    placeholder: "Name, address or position",
  };
  const {
    element: finder,
    input,
    open,
  } = combobox(label, attributes, { search, searchFurther: (text) => search(text, true), choose });
  const pasted = field("Position", {
    value: written(place),
    placeholder: "latitude, longitude",
    oninput: showMarker,
  });
  const position = pasted.querySelector("input");
  const map = placeMap(known, (point) => setValue(position, written(point)));
  const hint = h("p.muted", "Click the door on the map, or paste its position.");
  const byHand = h("div.by-hand", { hidden: true }, hint, map.element, pasted);
  const toggle = button("Map", () => showMap(byHand.hidden), {
    "aria-label": `${label} on the map`,
    "aria-expanded": "false",
  });
  /** The text that `position` belongs to. With the map open, the text is only the place's name. */
  let placed = input.value;

  input.addEventListener("input", () => byHand.hidden || (placed = input.value));

  /** A geocoder is asked only after a pause, since some forbid a call for each letter. */
  async function search(text, geocoder = false) {
    if (!text || (text === placed && byHand.hidden)) return usual().map(option);
    if (parsed(text)) return [];
    const { items, notice } = await api.get("places", { query: { q: text, geocoder, limit: MOST_OFFERED } });
    const nothing =
      geocoder && !items.length && "Nothing found. Check the spelling, or point it out with “Map”.";
    const message = notice ?? nothing;
    return [...items.map(option), ...(message ? [{ label: message, inert: true }] : [])];
  }

  /** A street or an area is no door to send a driver to, so the map asks for one. */
  function choose({ place: chosen }) {
    const typed = input.value;
    set(chosen);
    if (!(chosen.precision in ROUGH)) return onchoose?.();
    input.value = placed = typed;
    hint.textContent = `${ROUGH[chosen.precision]} Click the door on the map.`;
    showMap(true);
    position.value = "";
  }

  function set(chosen) {
    input.value = placed = chosen.label || written(chosen);
    position.value = written(chosen);
    showMarker();
  }

  function showMap(shown) {
    byHand.hidden = !shown;
    toggle.ariaExpanded = shown;
    if (!shown) return;
    if (input.value !== placed) position.value = written(parsed(input.value) ?? {});
    placed = input.value;
    showMarker();
    byHand.scrollIntoView({ block: "nearest" });
  }

  function showMarker() {
    if (byHand.hidden) return;
    const point = parsed(position.value);
    if (point && (!input.value || parsed(input.value))) input.value = placed = written(point);
    map.show(point);
  }

  /** Null where it is empty. A name that was typed but not found is refused, never guessed. */
  function read() {
    const text = input.value.trim();
    if (!text) return null;
    if (parsed(text)) return { label: null, ...parsed(text) };
    const named = (places) => places.filter((found) => found.label === text);
    const namesakes = named(usual()).length ? named(usual()).slice(0, 1) : named(known);
    const point = input.value === placed ? parsed(position.value) : namesakes.length === 1 && namesakes[0];
    if (!point && !byHand.hidden) throw refusal(input.name, "needs a point on the map");
    if (!point)
      throw refusal(input.name, "is not a known place. Pick one from the list, or point it out with “Map”");
    return { label: text, lat: point.lat, lon: point.lon };
  }

  const element = h("div.place", h("div.finder-row", finder, toggle), byHand);
  const isTouched = () => [input, position].some(({ value, defaultValue }) => value !== defaultValue);
  return { element, input, read, set, open, showMap, isTouched };
}

const option = (place) => ({ place, label: place.label || written(place), note: ROUGH[place.precision] });

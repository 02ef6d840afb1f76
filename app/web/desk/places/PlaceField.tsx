// A place: found by its name or address, pointed out on a map, or pasted as a position.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Input } from "../../shared/api";
import { hasPosition } from "../../shared/format";
import { api } from "../core/session";
import { Combobox, type Matches, type Option } from "../forms/Combobox";
import type { Bound } from "../forms/draft";
import { Labelled, type Maybe } from "../forms/fields";
import { mapStatus } from "../map/status";
import { Button } from "../ui/parts";
import { PlaceMap } from "./PlaceMap";
import { type Location, type Point, parsePosition, writtenPosition } from "./places";

const MOST_OFFERED = 8;
const ROUGH: Record<string, string> = {
  street: "Only the street was found.",
  area: "Only the area was found.",
};
const BY_HAND = "Click the door on the map, or paste its position.";

interface Props {
  label: string;
  /** A name that is typed but not found has no position, and the form refuses it: it is never guessed. */
  cell: Bound<Maybe<Input<"Place">>>;
  /** They show on the map, and their exact names are understood. */
  known?: Location[];
  /** They are offered before anything is typed. */
  usual?: Location[];
  optional?: boolean;
  opensMap?: boolean;
  onChoose?: () => void;
}

export function PlaceField({
  label,
  cell,
  known = [],
  usual = [],
  optional,
  opensMap = false,
  onChoose,
}: Props) {
  const [byHand, setByHand] = useState(opensMap);
  const [hint, setHint] = useState(BY_HAND);
  const [typed, setTyped] = useState<{ text: string; value: Props["cell"]["value"] }>();
  /** The centre of a street or an area, where the map starts. */
  const [near, setNear] = useState<Point>();
  const panel = useRef<HTMLDivElement>(null);
  const place = cell.value;
  const point = place && hasPosition(place) ? place : null;
  const text = typed && typed.value === place ? typed.text : place?.label || writtenPosition(place);

  /** A stop's times are in the same object, and stay. */
  function write(name: Maybe<string>, at: Maybe<Point>) {
    const { precision: _, ...rest } = { precision: null, ...cell.value };
    cell.value =
      optional && !name && !at ? null : { ...rest, label: name ?? null, lat: at?.lat, lon: at?.lon };
  }

  function onText(written: string) {
    const name = written.trim();
    const position = parsePosition(name);
    const named = (places: Location[]) => places.filter((other) => other.label === name);
    const namesake = named(usual)[0] ?? (named(known).length === 1 ? named(known)[0] : null);
    // With the map open, the text is only the place's name.
    write(position ? null : name || null, position ?? (byHand ? point : namesake));
    setTyped({ text: written, value: cell.value });
  }

  const option = (found: Location): Option => ({
    label: found.label || writtenPosition(found),
    note: ROUGH[found.precision ?? ""],
    pick() {
      const rough = ROUGH[found.precision ?? ""];
      write(rough ? cell.value?.label : found.label, rough ? null : found);
      if (!rough) return void onChoose?.();
      // A street or an area is no door to send a driver to.
      setHint(`${rough} Click the door on the map.`);
      setNear(found);
      setByHand(true);
    },
  });

  /** An outside geocoder is asked only on request, since the public one forbids a call for each letter. */
  async function search(q: string, geocoder = mapStatus.value?.addresses === "map"): Promise<Matches> {
    if (!q || (point && !byHand && typed?.value !== place)) return { options: usual.map(option) };
    if (parsePosition(q)) return { options: [] };
    const found = await api.get("/v1/places", { query: { q, geocoder, limit: MOST_OFFERED } });
    const options = found.items.map(option);
    if (!geocoder)
      return { options: [...options, { label: "Look up this address…", pick: () => search(q, true) }] };
    return {
      options,
      message:
        found.notice ?? (!options.length && "Nothing found. Check the spelling, or point it out with “Map”."),
      credit: found.attribution && (
        <a href={found.attribution_url ?? undefined} target="_blank" rel="noreferrer" tabIndex={-1}>
          {found.attribution}
        </a>
      ),
    };
  }

  useLayoutEffect(() => panel.current?.scrollIntoView({ block: "nearest" }), [byHand]);

  const unplaced = byHand
    ? "needs a point on the map"
    : "is not a known place. Pick one from the list, or point it out with “Map”";
  return (
    <div class="place">
      <div class="finder-row">
        <Combobox
          {...{ label, text, onText, search }}
          name={cell.name}
          placeholder="Name, address or position"
          required={!optional}
          fault={Boolean(text.trim()) && !point && unplaced}
        />
        <Button aria-label={`${label} on the map`} aria-expanded={byHand} onClick={() => setByHand(!byHand)}>
          Map
        </Button>
      </div>
      {byHand && (
        <div class="by-hand" ref={panel}>
          <p class="muted">{hint}</p>
          <PlaceMap
            landmarks={known}
            point={point}
            near={near}
            onPoint={(at) => write(cell.value?.label, at)}
          />
          <PositionField point={point} onPoint={(at) => write(cell.value?.label, at)} />
        </div>
      )}
    </div>
  );
}

function PositionField({ point, onPoint }: { point: Point | null; onPoint: (point: Point | null) => void }) {
  const [typed, setTyped] = useState("");
  const isCurrent = writtenPosition(parsePosition(typed)) === writtenPosition(point);
  return (
    <Labelled label="Position">
      <input
        placeholder="latitude, longitude"
        autocomplete="off"
        value={isCurrent ? typed : writtenPosition(point)}
        onInput={({ currentTarget: { value } }) => {
          setTyped(value);
          onPoint(parsePosition(value));
        }}
      />
    </Labelled>
  );
}

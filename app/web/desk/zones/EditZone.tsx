// The dialogs that draw, change and remove a zone, and that load all of them from a file.

import { useState } from "preact/hooks";
import type { Input } from "../../shared/api";
import { counted, hasPosition, joined } from "../../shared/format";
import { randomId } from "../core/numbers";
import { type Bound, useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { Checks, FileField, Labelled, type Maybe, TextField } from "../forms/fields";
import { readFile, refusal } from "../forms/problems";
import { PlaceField } from "../places/PlaceField";
import { type Location, parsePosition } from "../places/places";
import { Note } from "../ui/parts";
import { type Corner, doubts, type Editing, outlineOf, saving, type Zone } from "./area";
import { ZoneMap } from "./ZoneMap";

export function EditZone({ zone, landmarks, ...editing }: Editing & { zone?: Zone; landmarks: Location[] }) {
  const { area } = editing;
  const outline = zone ? outlineOf(zone) : [];
  const draft = useDraft({
    name: zone?.properties.name ?? "",
    corners: outline ?? [],
    services: area.services.map((_, i) => String(i)),
  });
  const sought = useDraft({ place: null as Maybe<Input<"Place">> });
  const { name, corners, services: serving } = draft.value;
  const { place } = sought.value;

  function body() {
    if (outline && corners.length < 3) throw refusal("corners", "a zone needs at least three");
    const id = zone?.id ?? `zone-${randomId().slice(0, 8)}`;
    const geometry = outline || !zone ? { type: "Polygon" as const, coordinates: [corners] } : zone.geometry;
    const own = { id, properties: { ...zone?.properties, name }, geometry };
    if (zone) return { ...area, features: area.features.map((each) => (each === zone ? own : each)) };
    const services = area.services.map((each, i) =>
      serving.includes(String(i))
        ? { ...each, origins: [...each.origins, id], destinations: [...each.destinations, id] }
        : each,
    );
    return { ...area, features: [...area.features, own], services };
  }

  return (
    <FormDialog
      title={zone ? `Edit ${zone.properties.name}` : "Draw a zone"}
      action="Save"
      wide
      draft={draft}
      {...saving(editing, body)}
    >
      <div class="zone-form">
        <div class="stack">
          <TextField label="Name" cell={draft.at("name")} required />
          {outline ? (
            <>
              <PlaceField label="Move the map to" cell={sought.at("place")} optional />
              <CornersField cell={draft.at("corners")} />
            </>
          ) : (
            <p class="muted">It has stops, holes or several parts. To change those, load a file.</p>
          )}
        </div>
        {outline && (
          <div class="stack">
            <ZoneMap
              zones={area.features.filter((each) => each !== zone)}
              landmarks={landmarks}
              drawing={{
                corners,
                onCorners: (drawn) => draft.patch({ corners: drawn }),
                reshapes: Boolean(zone),
                centre: place && hasPosition(place) ? place : null,
              }}
            />
            <small>
              Click each corner in turn. Drag one to move it, or click it to take it away. By keyboard, the
              arrows move the map, Enter adds a corner at the cross, and Backspace takes one away.{" "}
              <b role="status">{counted(corners.length, "corner")}.</b>
            </small>
          </div>
        )}
      </div>
      {!zone && area.features.length > 0 && (
        <Checks
          legend="Add it to these services"
          cell={draft.at("services")}
          options={area.services.map((service, i) => [String(i), service.name])}
        />
      )}
    </FormDialog>
  );
}

/** The outline as text, for whoever cannot use the map or has the corners already. */
function CornersField({ cell }: { cell: Bound<Corner[]> }) {
  const [typed, setTyped] = useState<{ text: string; corners: Corner[]; fault: string }>();
  const own = typed?.corners === cell.value ? typed : undefined;

  function onInput(text: string) {
    const lines = text.split("\n").map((line) => (line.trim() ? parsePosition(line) : undefined));
    const fault = lines.includes(null)
      ? `line ${lines.indexOf(null) + 1} is not a latitude and a longitude`
      : "";
    cell.value = lines.flatMap((point) => (point ? [[point.lon, point.lat] as Corner] : []));
    setTyped({ text, corners: cell.value, fault });
  }

  return (
    <Labelled label="Corners" hint="One a line: latitude, longitude.">
      <textarea
        ref={(element) => element?.setCustomValidity(own?.fault ?? "")}
        name={cell.name}
        rows={8}
        value={own?.text ?? cell.value.map(([lon, lat]) => `${lat}, ${lon}`).join("\n")}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </Labelled>
  );
}

export function RemoveZone({ zone, ...editing }: Editing & { zone: Zone }) {
  const { area } = editing;
  const features = area.features.filter((each) => each !== zone);
  const others = (ids: string[]) => ids.filter((id) => id !== zone.id);
  const left = area.services.map((each) => ({
    ...each,
    origins: others(each.origins),
    destinations: others(each.destinations),
  }));
  // A service without zones would be taken to serve them all.
  const ended = left.filter((each) => features.length && !(each.origins.length && each.destinations.length));
  const services = left.filter((each) => !ended.includes(each));
  return (
    <FormDialog
      title={`Remove ${zone.properties.name}?`}
      action="Remove zone"
      danger
      dismiss="Keep it"
      {...saving(editing, () => ({ ...area, features, services }))}
    >
      <p>
        {features.length ? "No new ride can start or end in it." : "Without any zone, rides may go anywhere."}
        {ended.length > 0 && ` These services go with it: ${joined(ended.map(({ name }) => name))}.`}
        {features.length > 0 && !services.length && " The other zones will be served at any hour."}
      </p>
    </FormDialog>
  );
}

export function LoadZones(editing: Editing) {
  const draft = useDraft({ file: null as File | null });
  const { preview, ...save } = saving(editing, () => readFile(draft.value.file, "file"));

  async function review(headers: Guard) {
    const found = await preview(headers);
    const title = `It has ${counted(found.features.length, "zone")} and ${counted(found.services.length, "service")}.`;
    const replaced = editing.area.services.length
      ? ["They replace all the zones, hours and notice that are set now."]
      : [];
    const lines = [...replaced, ...doubts(found)];
    return {
      note: <Note tone={lines.length ? "warn" : "good"} {...{ title, lines }} />,
      action: "Load them",
    };
  }

  return (
    <FormDialog title="Load zones" action="Read the file" {...{ ...save, draft, review }} reviewsAtOnce>
      <FileField
        label="GTFS-Flex feed (zip) or GeoJSON"
        cell={draft.at("file")}
        accept=".zip,.geojson,.json"
        required
      />
    </FormDialog>
  );
}

// The agency's map: what it has, and giving it another.

import * as L from "leaflet";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { minutesBetween } from "../../shared/clock";
import { counted, dayName, duration, number } from "../../shared/format";
import { api } from "../core/session";
import { FormDialog } from "../forms/FormDialog";
import { errorText } from "../messages/faults";
import { openDialog } from "../ui/dialogs";
import { Button, Facts, Loading, Note } from "../ui/parts";
import { createMap } from "./leaflet";
import { mapStatus, useMapStatus } from "./status";

const SOURCES = {
  roads: { map: "Along this map's roads", server: "From the outside road server", none: "Straight lines" },
  addresses: {
    map: "Found in this map",
    server: "From the outside geocoder",
    none: "Only those used before",
  },
  tiles: { map: "Drawn from this map", server: "From the outside tile server", none: "Not shown" },
};

const megabytes = (bytes: number) => `${number(bytes / 2 ** 20, 1)} MB`;

export function MapPage() {
  const reload = useMapStatus();
  const status = mapStatus.value;
  if (!status) return <Loading />;
  const { map } = status;
  return (
    <div class="map-page">
      <div class="stack">
        {status.roads === "none" && (
          <p class="advice warn">
            There is no map yet, so driving times are rough: they come from straight lines at one speed.
          </p>
        )}
        <Facts
          facts={{
            File: map && `${map.name}, ${megabytes(map.size_bytes)}`,
            Added: map && `${dayName(map.added_at.slice(0, 10))}, by ${map.added_by}`,
            Holds: map && `${counted(map.streets, "street")} and ${counted(map.addresses, "house number")}`,
            "Driving times": SOURCES.roads[status.roads],
            Addresses: SOURCES.addresses[status.addresses],
            Streets: SOURCES.tiles[status.tiles],
          }}
        />
        <p>
          Download your region as an <code>.osm.pbf</code> file, for instance from{" "}
          <a href="https://download.geofabrik.de" target="_blank" rel="noreferrer">
            Geofabrik
          </a>
          , and choose it here. It must reach every depot and every booked place.
          {map && " Days that are planned keep their driving times."}
        </p>
        <Change status={status} onChange={reload} />
      </div>
      {map && <Preview key={map.added_at} map={map} />}
    </div>
  );
}

function Change({
  status: { map, adding },
  onChange,
}: {
  status: Output<"MapStatus">;
  onChange: () => void;
}) {
  const picker = useRef<HTMLInputElement>(null);
  const [sending, setSending] = useState<File>();
  const [refusal, setRefusal] = useState<{ name: string; error: string }>();

  async function send(file: File) {
    setSending(file);
    setRefusal(undefined);
    try {
      mapStatus.value = await api.put("/v1/map", { query: { name: file.name }, body: file });
    } catch (error) {
      setRefusal({ name: file.name, error: errorText(error) });
    }
    setSending(undefined);
    onChange();
  }

  if (sending)
    return <Progress text={`Sending ${sending.name}, ${megabytes(sending.size)}. Keep this tab open.`} />;
  if (adding?.state === "preparing") {
    const { name, step, steps, doing, added_at: began } = adding;
    const minutes = minutesBetween(began, Date.now());
    return (
      <Progress
        text={`Preparing ${name}${minutes >= 1 ? ` for ${duration(minutes)}` : ""}. Step ${step} of ${steps}: ${doing}. You may leave this page.`}
        share={(step - 0.5) / steps}
      />
    );
  }
  const failure = refusal ?? adding;
  return (
    <>
      {failure && (
        <div role="alert">
          <Note
            tone="bad"
            title={`${failure.name} was not added${map ? ", and the map is as it was" : ""}.`}
            lines={failure.error?.split("\n") ?? []}
          />
        </div>
      )}
      <div class="actions">
        <input
          hidden
          type="file"
          ref={picker}
          onChange={({ currentTarget: { files } }) => files?.[0] && send(files[0])}
        />
        <Button class="primary" onClick={() => picker.current?.click()}>
          {map ? "Replace the map…" : "Add a map…"}
        </Button>
        {map && <Button onClick={() => openDialog(<RemoveMap onDone={onChange} />)}>Remove the map</Button>}
      </div>
    </>
  );
}

const Progress = ({ text, share }: { text: string; share?: number }) => (
  <div class="advice busy">
    <p role="status">{text}</p>
    <progress aria-label="Adding the map" value={share} />
  </div>
);

const RemoveMap = ({ onDone }: { onDone: () => void }) => (
  <FormDialog danger title="Remove the map" action="Remove" act={() => api.delete("/v1/map").then(onDone)}>
    <p>
      Driving times go back to straight lines, also in the days that are planned, and new addresses are no
      longer found. To use a newer map, replace this one instead.
    </p>
  </FormDialog>
);

function Preview({ map: { centre } }: { map: Output<"MapFacts"> }) {
  const canvas = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const shown = createMap(canvas.current as HTMLElement).setView(L.latLng(centre.lat, centre.lon), 13);
    return () => void shown.remove();
  }, []);
  return (
    <div class="map card">
      <div
        ref={canvas}
        class="canvas"
        role="application"
        aria-label="Map. Arrow keys pan; plus and minus zoom."
      />
    </div>
  );
}

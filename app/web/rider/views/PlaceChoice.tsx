// Chooses a place: one of the rider's own, one that a search finds, or where the phone is.

import { useSignal } from "@preact/signals";
import { useId } from "preact/hooks";
import type { Output } from "../../shared/api";
import { api, insisting } from "../service";
import type { Place } from "../stored";
import { samePlace } from "../wish";
import { place, words } from "../words";
import { Button, Field, Group, Progress, Tick, useWork } from "./parts";

const MOST_FOUND = 8;
const EXACT_M = 100;

interface Props {
  legend: string;
  known: Place[];
  value?: Place;
  set: (place?: Place) => void;
  mayLocate?: boolean;
}

export function PlaceChoice({ legend, known, value, set, mayLocate }: Props) {
  const [say, work, name] = [words(), useWork(), useId()];
  const [text, found] = [useSignal(""), useSignal<Output<"FoundPlaces"> | null>(null)];
  const first = useSignal(value);
  const listed =
    first.value && !known.some((at) => samePlace(at, first.value)) ? [first.value, ...known] : known;
  const isOpen = useSignal(listed.length === 0);

  const search = () =>
    work.run(async () => {
      const query = { q: text.value.trim(), limit: MOST_FOUND };
      found.value = null;
      found.value = await insisting((extras) => api.get("/v1/places", { query, ...extras }));
    });
  const locate = () =>
    work.run(async () => {
      const coords = await new Promise<GeolocationCoordinates | null>((give) =>
        navigator.geolocation.getCurrentPosition(
          (position) => give(position.coords),
          () => give(null),
          { enableHighAccuracy: true, timeout: 20_000 },
        ),
      );
      // A van that is sent to a rough position would not find the rider.
      if (coords && coords.accuracy <= EXACT_M) {
        first.value = { lat: coords.latitude, lon: coords.longitude };
        choose(first.value, false);
      } else work.trouble.value = say.noPosition;
    });
  function choose(at: Place | undefined, open: boolean) {
    isOpen.value = open;
    set(at);
  }

  return (
    <Group legend={legend}>
      {listed.map((at) => (
        <Tick
          key={`${at.lat} ${at.lon} ${at.label}`}
          name={name}
          checked={!isOpen.value && samePlace(at, value)}
          onChange={() => choose(at, false)}
        >
          {place(at)}
          {at.label && at.label !== place(at) && <small> {at.label}</small>}
        </Tick>
      ))}
      {listed.length > 0 && (
        <Tick name={name} checked={isOpen.value} onChange={() => choose(undefined, true)}>
          {say.elsewhere}
        </Tick>
      )}
      {isOpen.value && (
        <div class="inset">
          <Field
            label={say.address}
            type="search"
            value={text.value}
            set={(typed) => (text.value = typed)}
            onKeyDown={(event) => {
              if (event.key !== "Enter") return;
              event.preventDefault();
              search();
            }}
          />
          <Button onClick={search}>{say.search}</Button>
          <p role="status">{found.value && say.found(found.value.items.length)}</p>
          {found.value?.items.map(({ lat, lon, label, precision }) => (
            <Tick
              key={`${lat} ${lon} ${label}`}
              name={`${name}-found`}
              checked={samePlace({ lat, lon }, value) && label === value?.label}
              onChange={() => set({ lat, lon, label })}
            >
              {label}
              {precision && precision !== "address" && <small> {say.notExact}</small>}
            </Tick>
          ))}
          {found.value?.attribution && <small lang="en">{found.value.attribution}</small>}
          {mayLocate && <Button onClick={locate}>{say.useMyPosition}</Button>}
          <Progress work={work} />
        </div>
      )}
    </Group>
  );
}

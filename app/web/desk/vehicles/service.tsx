// Takes a vehicle out of service, and brings it back.

import { iso, millis } from "../../shared/clock";
import { api } from "../core/session";
import { announce } from "../day/consequences";
import { type Day, isOnMatrix, type Place, type Route } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Checkbox, FieldRow } from "../forms/fields";
import { MomentField } from "../forms/times";
import { MatrixRow } from "../places/MatrixRow";
import { PlaceField } from "../places/PlaceField";
import { placesOf } from "../places/places";

interface Props {
  day: Day;
  vehicle: string;
}

export function TakeOutOfService({ day, vehicle }: Props) {
  const route = day.routes.find(({ name, start }) => name === vehicle && start < (day.present ?? 0));
  const draft = useDraft({
    since: iso(day.present ?? 0),
    collect: false,
    place: undefined as Place | undefined,
  });
  const { since, collect } = draft.value;
  const { aboard, last } = progressAt(route, since);
  const collects = collect && aboard.length > 0;
  // Until it is told otherwise, the last stop is the best guess at where it is.
  const place = draft.value.place ?? last ?? {};
  const where = draft.at("place").or(place);

  async function act(headers: Once) {
    const { index, lat, lon } = place;
    const query = route && { since, ...(collects && (isOnMatrix(day) ? { index } : { lat, lon })) };
    const path = { ...day.path, vehicle };
    const reply = await api.post("/v1/rounds/{round_id}/vehicles/{vehicle}/out-of-service", {
      path,
      headers,
      query,
    });
    announce(day, `${vehicle} is out of service.`, reply);
  }

  return (
    <FormDialog title={`Take ${vehicle} out of service?`} action="Take out of service" danger act={act}>
      <p>It picks up nobody else, and its riders move to where they fit.</p>
      {route && (
        <>
          <FieldRow>
            <MomentField label="Since" cell={draft.at("since")} clock={day.clock} required />
          </FieldRow>
          <p class="muted">
            Pickups after that time that no driver reported were not made, and go to other vehicles.
          </p>
          <p role="status">
            {since && (aboard.length ? `On board then: ${aboard.join(", ")}.` : "Nobody was on board then.")}
          </p>
        </>
      )}
      {aboard.length > 0 && (
        <Checkbox
          label="It cannot drive on: send another vehicle for those on board"
          cell={draft.at("collect")}
        />
      )}
      {collects && <p class="muted">Its last stop is filled in. Change that if it has got further.</p>}
      {collects &&
        (isOnMatrix(day) ? (
          <MatrixRow day={day} cell={where.at("index")} />
        ) : (
          <PlaceField label="Where it stands" cell={where} known={placesOf(day.round)} />
        ))}
    </FormDialog>
  );
}

/** Who is on board at that time, and where the vehicle last stopped. */
function progressAt(route: Route | undefined, since: string | null) {
  const made = (route?.stops ?? []).filter(
    (stop) => stop.time <= millis(since ?? 0) || stop.state === "reported",
  );
  const aboard = made
    .filter(({ kind, trip }) => kind === "pickup" && !(trip.dropoff && made.includes(trip.dropoff)))
    .map(({ trip, state }) => (state === "reported" ? trip.name : `${trip.name} (assumed)`));
  return { aboard, last: made.at(-1)?.place };
}

export function ReturnToService({ day, vehicle }: Props) {
  async function act(headers: Once) {
    const path = { ...day.path, vehicle };
    const reply = await api.post("/v1/rounds/{round_id}/vehicles/{vehicle}/in-service", { path, headers });
    announce(day, `${vehicle} is in service.`, reply);
  }

  return (
    <FormDialog title={`Return ${vehicle} to service?`} action="Return to service" act={act}>
      <p>The next solve may use it again.</p>
    </FormDialog>
  );
}

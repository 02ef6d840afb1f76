import { useSignal } from "@preact/signals";
import { hasPosition, stopName } from "../../shared/format";
import { api } from "../core/session";
import { announce } from "../day/consequences";
import type { Day, StopKind, Trip } from "../day/day";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Checkbox } from "../forms/fields";
import { PlaceField } from "../places/PlaceField";
import { type Point, placesOf } from "../places/places";
import { patchTrip, reviewPatch } from "./patch";

/** Moves one end of a booking to the right door. */
export function CorrectPlace({ day, trip, kind }: { day: Day; trip: Trip; kind: StopKind }) {
  const { label, lat, lon } = trip.request[kind];
  const draft = useDraft({ place: { label, lat, lon }, remember: true });
  const { place, remember } = draft.value;
  const override = useSignal(false);
  const query = { override: override.value };

  async function act(headers: Once) {
    const reply = await patchTrip(day, trip, { [kind]: place }, headers, query);
    if (!remember || !place.label || !hasPosition(place))
      return announce(day, "Corrected this booking.", reply);
    const body = { ...place, label: place.label, was: { lat, lon } as Point };
    const { notices = [] } = await api.put("/v1/places", { body });
    const messages = [...reply.messages, ...notices.map((detail) => ({ detail, values: {} }))];
    announce(day, "Corrected, and remembered. Other bookings that are already made stay as they are.", {
      ...reply,
      messages,
    });
  }

  return (
    <FormDialog
      title={`Correct the ${stopName(kind).toLowerCase()} of ${trip.name}`}
      action="Save"
      draft={draft}
      seen={day}
      override={override}
      review={(headers) => reviewPatch(day, trip, { [kind]: place }, headers, query)}
      act={act}
    >
      <PlaceField label="Place" cell={draft.at("place")} known={placesOf(day.round)} opensMap />
      <Checkbox
        label="Remember it for searches, uploads, homes and standing orders with this name"
        cell={draft.at("remember")}
      />
    </FormDialog>
  );
}

// How a spreadsheet would be read, and what stands in the way.

import type { ComponentChildren } from "preact";
import type { Fault } from "../../shared/api";
import { counted, number, placeName } from "../../shared/format";
import { api } from "../core/session";
import { useDraft } from "../forms/draft";
import { FormDialog } from "../forms/FormDialog";
import { RowFaults } from "../forms/problems";
import { PlaceField } from "../places/PlaceField";
import type { Location, Point } from "../places/places";
import { openDialog } from "../ui/dialogs";
import { Button, Table } from "../ui/parts";
import { type Choosing, Codes, Columns, type Preview, Sender, Switches, Workbook } from "./choices";
import { Days, hasUpdates } from "./Days";

const ORIGINS = {
  remembered: "Read as the last file with these headers was. Check which rows it keeps.",
  guessed: "Check how it is read. Your choices are remembered for the next file with these headers.",
  given: "Your choices are remembered for the next file with these headers.",
};
const MOST_NAMED = 12;

/** What the rows of a spreadsheet are. */
export interface Kind<Item> {
  noun: string;
  /** How a row shows once it is understood, by heading. */
  columns: Record<string, (item: Item) => ComponentChildren>;
  /** Offered beside problems that no choice here can mend. */
  remedy?: (again: () => void) => ComponentChildren;
  /** Of an item that the file changes or cancels. */
  nameOf?: (id: string) => string;
  /** Its rows go to their own dates. */
  manyDays?: boolean;
}

export function FilePreview<Item>({ kind, ...choosing }: Choosing & { kind: Kind<Item> }) {
  const { preview, choose } = choosing;
  const faults = preview.errors as Fault[];
  const again = () => choose(preview.profile);
  const settle = (fault: Fault) =>
    fault.address && (
      <Button class="link" onClick={() => openDialog(<SettleAddress fault={fault} onSettled={again} />)}>
        Choose the place
      </Button>
    );
  const updates = (verb: string, ids: string[]) =>
    ids.length > 0 &&
    !kind.manyDays && (
      <p class="advice warn">
        It {verb} {counted(ids.length, kind.noun)}:{" "}
        {ids
          .slice(0, MOST_NAMED)
          .map(kind.nameOf ?? String)
          .join(", ")}
        {ids.length > MOST_NAMED && " and more"}.
      </p>
    );
  return (
    <>
      <Workbook {...choosing} />
      <Verdict preview={preview} noun={kind.noun} />
      {kind.noun === "booking" && <Sender {...choosing} />}
      {kind.manyDays && <Days days={preview.days} />}
      {updates("changes", preview.changed)}
      {updates("cancels", preview.cancelled)}
      {preview.notices.map((notice) => (
        <p class="advice warn">{notice}</p>
      ))}
      {faults.length > 0 && (
        <div class="problem" tabIndex={0}>
          <RowFaults faults={faults} count={preview.error_count} remedy={settle} />
        </div>
      )}
      {faults.some((fault) => !fault.address && !("question" in fault)) && kind.remedy?.(again)}
      {preview.columns.length > 0 && (
        <>
          <h3>Columns</h3>
          <p class="muted">{ORIGINS[preview.origin]}</p>
          <Columns {...choosing} />
          <Codes {...choosing} />
          {kind.noun === "booking" && <Switches {...choosing} manyDays={kind.manyDays} />}
        </>
      )}
      {preview.first.length > 0 && (
        <>
          <h3>The first rows, as understood</h3>
          <Table columns={[{ number: "Row" }, ...Object.keys(kind.columns)]} aria-label="First rows">
            {preview.first.map(({ row, item }) => (
              <tr>
                <td class="number">{row}</td>
                {Object.values(kind.columns).map((cell) => (
                  <td>{cell(item as Item)}</td>
                ))}
              </tr>
            ))}
          </Table>
        </>
      )}
    </>
  );
}

function Verdict({ preview, noun }: { preview: Preview; noun: string }) {
  const { ready, kept_rows: kept, total_rows: total, error_count: errors } = preview;
  if (ready && preview.several_days) return null;
  const rows = kept === total ? counted(total, "row") : `${number(kept)} of ${counted(total, "row")}`;
  const verb = preview.days.some(hasUpdates) ? "update" : "add";
  return (
    <p class={ready ? "advice good" : "advice bad"} role="status">
      {ready
        ? `Ready to ${verb} ${noun}s from ${rows}.`
        : `${counted(errors, "problem")} to mend first, here or in the file.`}
    </p>
  );
}

/** Says once what an address in the file means. The service remembers it for every later file. */
function SettleAddress({ fault, onSettled }: { fault: Fault; onSettled: () => void }) {
  const candidates = (fault.candidates ?? []) as Location[];
  const draft = useDraft({ place: null as Location | null, picks: 0 });

  async function act() {
    const { lat, lon } = draft.value.place as Point;
    await api.put("/v1/places", { body: { label: fault.address ?? "", lat, lon, rider_id: fault.rider_id } });
    onSettled();
  }

  const { picks } = draft.value;
  return (
    <FormDialog title={`Where is “${fault.address}”?`} action="Use this place" act={act}>
      <div class="stack">
        {candidates.map((place) => (
          <Button class="link" onClick={() => draft.patch({ place, picks: picks + 1 })}>
            {placeName(place)}
            {place.precision &&
              place.precision !== "address" &&
              ` (only the ${place.precision}: move the dot to the door)`}
          </Button>
        ))}
      </div>
      <PlaceField
        key={picks}
        label="Place"
        cell={draft.at("place")}
        known={candidates}
        opensMap={picks > 0}
      />
    </FormDialog>
  );
}

import { counted } from "../../shared/format";
import { api } from "../core/session";
import { announce, consequences } from "../day/consequences";
import type { Day } from "../day/day";
import { changed, useDraft } from "../forms/draft";
import { FormDialog, type Guard, type Once, warningOf } from "../forms/FormDialog";
import { FieldRow, TextField } from "../forms/fields";
import { placesOf } from "../places/places";
import { FleetFields, SetupTime } from "./FleetFields";
import { RulesFields } from "./RulesFields";
import { doubtfulDepots, settled, setupOf } from "./setup";

export function EditRound({ day, onSaved }: { day: Day; onSaved?: () => void }) {
  const { round, clock } = day;
  const before = setupOf(round);
  const draft = useDraft(before);

  function save(headers: Guard, dry_run: boolean) {
    const after = settled(draft.value, clock.dateOf(clock.start), clock);
    const rules = (["policy", "risk", "replanning", "travel"] as const).map((part) => [
      part,
      changed(before[part], after[part]),
    ]);
    const body = { ...changed(before, after), ...Object.fromEntries(rules) };
    return api.patch("/v1/rounds/{round_id}", {
      path: day.path,
      body,
      headers,
      query: { dry_run, merge: true },
    });
  }

  async function review(headers: Guard) {
    const reply = await save(headers, true);
    const known = doubtfulDepots(before);
    const doubts = doubtfulDepots(draft.value).filter((doubt) => !known.includes(doubt));
    // A dry run shows what the change does at once, and not what the solve after it will do.
    const movable = [...day.trips.values()].filter(
      ({ state, request }) => state === "assigned" && !request.vehicle,
    );
    const solve =
      draft.value.replanning.when_stale && reply.stale && movable.length > 0
        ? [
            `The day is then planned again by itself, which may give any of the ${counted(movable.length, "waiting rider")} another vehicle or time. To keep the plan until you press Solve, untick “Plan again by itself”.`,
          ]
        : [];
    return warningOf([...doubts, ...consequences(day, reply), ...solve], "Save anyway");
  }

  async function act(headers: Once) {
    announce(day, "Saved the round.", await save(headers, false));
    onSaved?.();
  }

  return (
    <FormDialog title="Hours, fleet and rules" action="Save" wide seen={day} {...{ draft, review, act }}>
      <FieldRow>
        <TextField label="Name" cell={draft.at("name")} />
        <SetupTime label="Start" cell={draft.at("start")} clock={clock} required />
        <SetupTime label="End" cell={draft.at("end")} clock={clock} required />
      </FieldRow>
      <FleetFields cell={draft.at("vehicles")} clock={clock} known={placesOf(round)} />
      <RulesFields setup={draft} />
    </FormDialog>
  );
}

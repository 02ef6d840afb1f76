// What a round is planned by: its promises, its riders' comfort, its costs and its risk.

import type { Input } from "../../shared/api";
import { kmPerUnit, unitName } from "../../shared/format";
import { settings } from "../../shared/settings";
import type { Cell } from "../forms/draft";
import { Checkbox, Choice, FieldRow, NumberField } from "../forms/fields";
import { Fold } from "../ui/parts";
import { NO_LIMIT, PunctualityField } from "./punctuality";
import { type Setup, USUAL_LATE_PROBABILITY } from "./setup";

export const RISK_MODELS: Record<NonNullable<Input<"Risk">["model"]>, string> = {
  tight: "Tight (recommended)",
  tight_independent: "Tight, independent parties",
  bounded_support: "Bounded support",
  mean_variance: "Mean and variance",
  normal: "Normal",
  histogram: "Histogram",
  deterministic: "Booked seats only",
};

/** A round that exists keeps its way of finding travel times, so it has no `speed`. */
export function RulesFields({ setup, speed }: { setup: Cell<Setup>; speed?: boolean }) {
  const { currency, detail } = settings.value;
  const [policy, replanning, risk] = [setup.at("policy"), setup.at("replanning"), setup.at("risk")];
  const rule = (
    label: string,
    name: Exclude<keyof Input<"Policy">, "promise_in_full" | "taxis">,
    options?: { scale?: number; min?: number },
  ) => <NumberField label={label} cell={policy.at(name)} required {...options} />;
  return (
    <>
      <FieldRow>
        <Checkbox label="Plan again by itself after every change" cell={replanning.at("when_stale")} />
        <NumberField
          label="Plan a pickup again when it is unreported for, minutes"
          cell={replanning.at("overdue_min")}
          placeholder="never: our drivers do not report"
        />
      </FieldRow>
      <PunctualityField setup={setup} unsaid={speed ? USUAL_LATE_PROBABILITY : NO_LIMIT} />
      <Fold summary="Promises, comfort and costs">
        <FieldRow>
          {rule("Promise from, minutes before", "promise_before_min")}
          {rule("Promise until, minutes after", "promise_after_min")}
          {rule("Offer other times within, minutes", "offer_within_min")}
        </FieldRow>
        <FieldRow>
          {rule("Longest ride, times the direct drive", "ride_factor", { min: 1 })}
          {rule("Longest ride, plus minutes", "ride_extra_min")}
        </FieldRow>
        <FieldRow>
          {rule("Time at a stop, minutes", "service_min")}
          <NumberField
            label="With a wheelchair, minutes"
            cell={policy.at("wheelchair_service_min")}
            placeholder="the same"
          />
          <NumberField
            label="Longest wait aboard, minutes"
            cell={policy.at("max_wait_min")}
            placeholder="no limit"
          />
        </FieldRow>
        <FieldRow>
          {rule("Wait for a no-show, minutes", "no_show_wait_min")}
          {rule("A cancellation is late within, hours", "late_cancel_min", { scale: 1 / 60 })}
        </FieldRow>
        <FieldRow>
          {rule(`Driving, ${currency} a ${unitName()}`, "cost_per_km", { scale: kmPerUnit() })}
          {rule(`A rider's detour, ${currency} an hour`, "extra_ride_cost_per_min", { scale: 60 })}
          {rule(`Moving a promised rider, ${currency}`, "move_cost")}
        </FieldRow>
        <p class="muted">
          Nobody pays the last two. A plan makes a detour, or moves a rider to another vehicle, only to save
          more than that.
        </p>
        {speed && (
          <NumberField
            label={`Average speed without a road server, ${unitName()}s an hour`}
            cell={setup.at("travel").at("speed_kmh")}
            scale={1 / kmPerUnit()}
            min={1}
            required
          />
        )}
        {detail && (
          <FieldRow>
            <NumberField
              label="Seat risk limit ψ, in %"
              cell={risk.at("violation_probability")}
              scale={100}
              min={0.01}
              max={50}
              required
            />
            <Choice label="Risk model" cell={risk.at("model")} options={Object.entries(RISK_MODELS)} />
          </FieldRow>
        )}
      </Fold>
    </>
  );
}

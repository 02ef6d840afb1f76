// A trip's fare, funder and purpose, which a rider and a standing order have for their trips.

import { joined, money } from "../../shared/format";
import { settings } from "../../shared/settings";
import type { Cell } from "./draft";
import { FieldRow, type Maybe, NumberField, TextField } from "./fields";

export interface Billing {
  fare?: Maybe<number>;
  funder?: Maybe<string>;
  purpose?: Maybe<string>;
}

export const billingOf = (from?: Billing): Billing => ({
  fare: from?.fare ?? undefined,
  funder: from?.funder ?? undefined,
  purpose: from?.purpose ?? undefined,
});

export const billingText = ({ fare, funder, purpose }: Billing) =>
  joined([typeof fare === "number" && `fare ${money(fare, 2)}`, funder && `billed to ${funder}`, purpose]);

/** An empty field shows the `usual` value, which it then takes. */
export function BillingFields<T extends Billing>({ cell, usual }: { cell: Cell<T>; usual?: Billing }) {
  const own = cell as unknown as Cell<Billing>;
  return (
    <FieldRow>
      <NumberField
        label={`Fare to collect, ${settings.value.currency}`}
        cell={own.at("fare")}
        placeholder={usual?.fare?.toFixed(2)}
      />
      <TextField label="Funder" cell={own.at("funder")} placeholder={usual?.funder ?? undefined} />
      <TextField label="Purpose" cell={own.at("purpose")} placeholder={usual?.purpose ?? undefined} />
    </FieldRow>
  );
}

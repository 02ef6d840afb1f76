// The taxi firms, their tariffs, and when the planner leaves a trip to one.

import type { Input, Output } from "../../shared/api";
import { joined, kmPerUnit, money, partyOf, unitName } from "../../shared/format";
import { links } from "../core/address";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { CountField, FieldRow, NamesField, NumberField, Select, TextField } from "../forms/fields";
import { openDialog } from "../ui/dialogs";
import { Button, Empty, Loading, PageHead, Table } from "../ui/parts";
import { toast, toastError } from "../ui/toast";

type Providers = Output<"Providers">;
type Provider = Providers["providers"][number];

interface Editing {
  value: Providers;
  etag: string;
  onSaved: () => void;
}

/** It outweighs any detour, and stays well below the cost of a rider whom no taxi takes. */
const VANS_FIRST = 1000;

async function save({ onSaved }: Editing, body: Input<"Providers">, headers: Guard) {
  await api.put("/v1/providers", { body, headers }).finally(onSaved);
  toast("Saved. The coming days are planned with these fares.");
}

const tariffText = (provider: Provider) =>
  joined([
    provider.base_fare > 0 && money(provider.base_fare, 2),
    provider.per_km > 0 && `${money(provider.per_km * kmPerUnit(), 2)} a ${unitName()}`,
    provider.per_min > 0 && `${money(provider.per_min, 2)} a minute`,
    provider.minimum_fare > 0 && `at least ${money(provider.minimum_fare, 2)}`,
    provider.per_wheelchair > 0 && `${money(provider.per_wheelchair, 2)} more for a wheelchair`,
  ]) || "Free";

export function ProvidersPage() {
  const [found, onSaved] = useLive((signal) => api.tagged("/v1/providers", { signal }), []);
  if (!found) return <Loading />;
  const editing = { ...found, onSaved };
  const { providers, taxi_penalty: penalty } = found.value;
  const add = (
    <Button class="primary" onClick={() => openDialog(<EditProvider {...editing} />)}>
      Add a provider
    </Button>
  );
  if (!providers.length)
    return (
      <Empty title="No providers yet" advice="Add the taxi firms that carry what your vans cannot.">
        {add}
      </Empty>
    );

  const choose = (chosen: string) =>
    save(editing, { providers, taxi_penalty: Number(chosen) }, { "If-Match": found.etag }).catch(toastError);
  const options = new Map([
    [String(penalty), `Where it saves more than ${money(penalty)}`],
    [String(VANS_FIRST), "Only where no van has room"],
    ["0", "Wherever it is cheaper than a van"],
  ]);
  return (
    <>
      <PageHead
        title={
          <label>
            The planner leaves a trip to a taxi{" "}
            <Select options={[...options]} value={String(penalty)} onSelect={choose} />
          </label>
        }
      >
        <a class="button" href={links.agency("referrals")}>
          Their lists
        </a>
        {add}
      </PageHead>
      <div class="card">
        <Table columns={["Provider", "Tariff", "Carries", "Change"]} aria-label="Providers" class="services">
          {providers.map((provider) => (
            <tr key={provider.name}>
              <td>
                {provider.name}
                <small>{provider.phone}</small>
              </td>
              <td>{tariffText(provider)}</td>
              <td>
                {joined([
                  partyOf(provider.seats, provider.wheelchairs),
                  !provider.wheelchairs && "no wheelchairs",
                ])}
                <small>{joined(provider.features)}</small>
              </td>
              <td>
                <Button
                  class="link"
                  aria-label={`Edit ${provider.name}`}
                  onClick={() => openDialog(<EditProvider provider={provider} {...editing} />)}
                >
                  Edit
                </Button>{" "}
                <Button
                  class="link"
                  aria-label={`Remove ${provider.name}`}
                  onClick={() => openDialog(<RemoveProvider provider={provider} {...editing} />)}
                >
                  Remove
                </Button>
              </td>
            </tr>
          ))}
        </Table>
      </div>
      <p class="muted">
        Such a trip shows as unserved until a dispatcher refers it. A promised rider keeps their van, and so
        does one whom no provider can carry.
      </p>
    </>
  );
}

function EditProvider({ provider, ...editing }: Editing & { provider?: Provider }) {
  const draft = useDraft<Input<"Provider">>(provider ?? { name: "", seats: 4, wheelchairs: 0 });
  const { providers, taxi_penalty } = editing.value;

  function act(headers: Guard) {
    const all = provider
      ? providers.map((each) => (each === provider ? draft.value : each))
      : [...providers, draft.value];
    return save(
      editing,
      { providers: all, taxi_penalty: providers.length ? taxi_penalty : VANS_FIRST },
      headers,
    );
  }

  return (
    <FormDialog
      title={provider ? `Edit ${provider.name}` : "Add a provider"}
      action="Save"
      seen={editing}
      {...{ draft, act }}
    >
      <FieldRow>
        <TextField label="Name" cell={draft.at("name")} required />
        <TextField label="Phone" type="tel" cell={draft.at("phone")} hint="Riders are given it." />
      </FieldRow>
      <FieldRow>
        <NumberField label="Base fare" cell={draft.at("base_fare")} />
        <NumberField label={`Per ${unitName()}`} cell={draft.at("per_km")} scale={kmPerUnit()} />
        <NumberField label="Per minute" cell={draft.at("per_min")} />
        <NumberField label="Minimum fare" cell={draft.at("minimum_fare")} />
      </FieldRow>
      <FieldRow>
        <CountField label="Seats" cell={draft.at("seats")} />
        <CountField label="Wheelchair places" cell={draft.at("wheelchairs")} />
        <NumberField label="Extra for a wheelchair" cell={draft.at("per_wheelchair")} />
      </FieldRow>
      <NamesField
        label="Features"
        cell={draft.at("features")}
        hint="The needs that it meets, such as lift."
      />
    </FormDialog>
  );
}

function RemoveProvider({ provider, ...editing }: Editing & { provider: Provider }) {
  const providers = editing.value.providers.filter((each) => each !== provider);
  const act = (headers: Guard) => save(editing, { ...editing.value, providers }, headers);
  return (
    <FormDialog
      title={`Remove ${provider.name}?`}
      action="Remove provider"
      danger
      dismiss="Keep it"
      seen={editing}
      act={act}
    >
      <p>The trips that have been referred to it stay with it.</p>
    </FormDialog>
  );
}

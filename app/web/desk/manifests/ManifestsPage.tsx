import { useState } from "preact/hooks";
import { counted } from "../../shared/format";
import { go, links, useTitle } from "../core/address";
import { useWindowEvent } from "../core/live";
import { mayEdit } from "../core/session";
import { roundName } from "../day/day";
import { useRound } from "../day/feed";
import type { OnRound } from "../day/store";
import { Select } from "../forms/fields";
import { Button, Empty, Loading, PageHead } from "../ui/parts";
import { reporting } from "../ui/toast";
import { type Link, LinkWarning, makeLink } from "../vehicles/links";
import { Manifest } from "./Manifest";
import { notePrinted } from "./printed";

/** Without `vehicles`, it shows all. */
export function ManifestsPage({ id, vehicles }: { id: string; vehicles: string[] }) {
  const store = useRound(id);
  return store ? <Manifests store={store} vehicles={vehicles} /> : <Loading />;
}

function Manifests({ store: { day }, vehicles }: OnRound & { vehicles: string[] }) {
  const { round } = day;
  const routes = day.routes.filter(({ name }) => !vehicles.length || vehicles.includes(name));
  const [driverLinks, setDriverLinks] = useState(new Map<string, Link>());
  const unlinked = routes.filter(({ name }) => !driverLinks.has(name));
  const [anyLink] = driverLinks.values();
  useTitle(`${vehicles.join(", ") || "Manifests"} · ${roundName(round)}`);
  useWindowEvent("beforeprint", () => notePrinted(day, routes));

  async function addLinks() {
    const made = new Map(driverLinks);
    for (const { name } of unlinked) made.set(name, await makeLink(day, name));
    setDriverLinks(made);
  }

  const chosen = vehicles.join("/");
  const title = (
    <>
      <a class="button" href={links.round(round.id)}>
        ← Back to the round
      </a>
      <h1>Manifests</h1>
    </>
  );
  return (
    <div class="page paper">
      <PageHead title={title}>
        <Select
          aria-label="Vehicle"
          options={[
            ["", "All vehicles"],
            ...(vehicles.length > 1 ? [[chosen, counted(routes.length, "vehicle")] as const] : []),
            ...day.routes.map(({ name }) => [name, name] as const),
          ]}
          value={chosen}
          onSelect={(name) => go(links.manifests(round.id, name ? [name] : []), { replace: true })}
        />
        {mayEdit.value && unlinked.length > 0 && (
          <Button onClick={reporting(addLinks)}>Add drivers' links</Button>
        )}
        <Button class="primary" disabled={!routes.length} onClick={() => print()}>
          Print
        </Button>
      </PageHead>
      {anyLink && <LinkWarning link={anyLink} />}
      {routes.map((route) => (
        <Manifest key={route.name} day={day} route={route} link={driverLinks.get(route.name)} />
      ))}
      {!routes.length && (
        <Empty
          title="Nothing to print"
          advice="Choose a vehicle that has a route, or go back and solve the round."
        />
      )}
    </div>
  );
}

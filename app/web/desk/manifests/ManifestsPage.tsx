import { signal } from "@preact/signals";
import { useEffect, useState } from "preact/hooks";
import { counted } from "../../shared/format";
import { go, links, useTitle } from "../core/address";
import { useLive, useWindowEvent } from "../core/live";
import { api, mayEdit } from "../core/session";
import { roundName } from "../day/day";
import { useRound } from "../day/feed";
import type { OnRound } from "../day/store";
import { Select } from "../forms/fields";
import { Button, Empty, Loading, PageHead } from "../ui/parts";
import { reporting } from "../ui/toast";
import { type Link, LinkWarning, makeLink } from "../vehicles/links";
import { Manifest } from "./Manifest";
import { SheetList, useSheets } from "./sheets";

/** It outlasts the page, which is drawn afresh for other vehicles. */
const printsNext = signal(false);

/** Without `vehicles`, it shows all. */
export function ManifestsPage({ id, vehicles }: { id: string; vehicles: string[] }) {
  const store = useRound(id);
  return store ? <Manifests store={store} vehicles={vehicles} /> : <Loading />;
}

function Manifests({ store: { day }, vehicles }: OnRound & { vehicles: string[] }) {
  const { round } = day;
  const { path } = day;
  const [all] = useLive((signal) => api.get("/v1/rounds/{round_id}/runs", { path, signal }), [day]);
  const [sheets, reload] = useSheets(day);
  const runs = (all?.items ?? []).filter(({ vehicle }) => !vehicles.length || vehicles.includes(vehicle));
  const wanted = sheets.filter(({ to_print }) => to_print).map(({ vehicle }) => vehicle);
  const [driverLinks, setDriverLinks] = useState(new Map<string, Link>());
  const unlinked = runs.filter(({ vehicle }) => !driverLinks.has(vehicle));
  const [anyLink] = driverLinks.values();
  useTitle(`${vehicles.join(", ") || "Manifests"} · ${roundName(round)}`);
  useWindowEvent("beforeprint", reporting(notePrinted));
  // It prints once the chosen sheets are drawn and cut into pages.
  useEffect(() => {
    if (!printsNext.value || !all) return;
    printsNext.value = false;
    print();
  }, [printsNext.value, all]);

  async function notePrinted() {
    if (!mayEdit.value || !runs.length) return;
    const versions = Object.fromEntries(runs.map(({ vehicle, version }) => [vehicle, version as number]));
    await api.post("/v1/rounds/{round_id}/sheets", { path, body: { versions } });
    reload();
  }

  function printWanted() {
    go(links.manifests(round.id, wanted), { replace: true });
    printsNext.value = true;
  }

  async function addLinks() {
    const made = new Map(driverLinks);
    for (const { vehicle } of unlinked) made.set(vehicle, await makeLink(day, vehicle));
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
            ...(vehicles.length > 1 ? [[chosen, counted(runs.length, "vehicle")] as const] : []),
            ...day.routes.map(({ name }) => [name, name] as const),
          ]}
          value={chosen}
          onSelect={(name) => go(links.manifests(round.id, name ? [name] : []), { replace: true })}
        />
        {mayEdit.value && unlinked.length > 0 && (
          <Button onClick={reporting(addLinks)}>Add drivers' links</Button>
        )}
        {wanted.length > 0 && (
          <Button onClick={printWanted}>Print those that are out of date ({wanted.length})</Button>
        )}
        <Button class="primary" disabled={!runs.length} onClick={() => print()}>
          Print
        </Button>
      </PageHead>
      {anyLink && <LinkWarning link={anyLink} />}
      <SheetList day={day} sheets={sheets} reload={reload} />
      {all &&
        runs.map((run) => (
          <Manifest key={run.vehicle} day={day} run={run} at={all.at} link={driverLinks.get(run.vehicle)} />
        ))}
      {all && !runs.length && (
        <Empty
          title="Nothing to print"
          advice="Choose a vehicle that has a route, or go back and solve the round."
        />
      )}
    </div>
  );
}

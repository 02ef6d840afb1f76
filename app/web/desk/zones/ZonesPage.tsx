// Where and when rides may be booked, and what the agency opens to the public.

import type { VNode } from "preact";
import { type Output, ROOT } from "../../shared/api";
import { counted } from "../../shared/format";
import { download } from "../core/download";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { today } from "../days/agency";
import { useDraft } from "../forms/draft";
import { FormDialog, type Guard } from "../forms/FormDialog";
import { Checkbox, TextField } from "../forms/fields";
import { placesOf } from "../places/places";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Facts, Loading, PageHead, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { daysText, type Editing, hoursText, linksText, noticeText, saving } from "./area";
import { EditService, RemoveService } from "./EditService";
import { EditZone, LoadZones, RemoveZone } from "./EditZone";
import { ZoneMap } from "./ZoneMap";

/** They show where the agency is, on a map that has no zones yet. */
async function readDepots(signal: AbortSignal) {
  const [first] = (await api.get("/v1/templates", { signal })).items;
  return first ? placesOf(await api.get("/v1/templates/{name}", { path: { name: first.name }, signal })) : [];
}

async function read(signal: AbortSignal) {
  const [zones, rules, landmarks] = await Promise.all([
    api.tagged("/v1/zones", { signal }),
    api.tagged("/v1/public-rules", { signal }),
    readDepots(signal),
  ]);
  return { zones, rules, landmarks };
}

const opener = (label: string, dialog: VNode, name?: string, kind?: string) => (
  <Button class={kind} aria-label={name && `${label} ${name}`} onClick={() => openDialog(dialog)}>
    {label}
  </Button>
);

export function ZonesPage() {
  const [found, reload] = useLive(read, []);
  if (!found) return <Loading />;
  const { zones, rules, landmarks } = found;
  const area = zones.value;
  const editing: Editing = { area, etag: zones.etag, onSaved: reload };
  const hasZones = area.features.length > 0;

  return (
    <>
      <PageHead
        title={
          <p class="muted">
            {hasZones
              ? "A ride must start and end in these zones."
              : "There are no zones, so rides may go anywhere."}
          </p>
        }
      >
        {opener("Draw a zone", <EditZone landmarks={landmarks} {...editing} />, undefined, "primary")}
        {opener("Load a file", <LoadZones {...editing} />)}
        {hasZones && (
          <>
            <Button onClick={reporting(() => download(api.open("/v1/zones.zip"), "gtfs-flex.zip"))}>
              Download GTFS-Flex
            </Button>
            <Button onClick={reporting(() => download(api.open("/v1/zones"), "zones.geojson"))}>
              Download GeoJSON
            </Button>
          </>
        )}
      </PageHead>
      {hasZones && (
        <div class="card zones">
          <ZoneMap zones={area.features} landmarks={landmarks} />
          <ul aria-label="Zones">
            {area.features.map((zone) => {
              const { name } = zone.properties;
              return (
                <li key={zone.id}>
                  <span>
                    {name}
                    {zone.geometry.type === "MultiPoint" && (
                      <small>{counted(zone.geometry.coordinates.length, "stop")}</small>
                    )}
                  </span>
                  {opener("Edit", <EditZone {...{ zone, landmarks }} {...editing} />, name, "link")}
                  {opener("Remove", <RemoveZone zone={zone} {...editing} />, name, "link")}
                </li>
              );
            })}
          </ul>
        </div>
      )}
      <PageHead title={<h2>Hours and notice</h2>}>
        {opener("Add a service", <EditService {...editing} />)}
      </PageHead>
      <Services {...editing} />
      <PageHead title={<h2>The public</h2>}>
        {opener(
          "Change",
          <EditRules rules={rules.value} etag={rules.etag} onSaved={reload} />,
          "what is public",
        )}
        {opener("Name in the feed", <EditPublisher {...editing} />)}
      </PageHead>
      <div class="card record">
        <Facts
          facts={{
            "Sign-up": rules.value.open_sign_up
              ? "Anybody may sign up as a rider"
              : "Only riders on record can sign in",
            Feed: rules.value.public_feed ? `${ROOT}v1/gtfs-flex.zip` : "Not public",
          }}
        />
      </div>
    </>
  );
}

function Services(editing: Editing) {
  const { area } = editing;
  if (!area.services.length)
    return <p class="muted">Rides can be booked whenever vans run, and without notice.</p>;
  return (
    <div class="card">
      <Table
        columns={["Service", "Days", "Hours", "Notice", "Change"]}
        aria-label="Services"
        class="services"
      >
        {area.services.map((service) => {
          const { name, days } = service;
          const { usual, others } = daysText(days);
          const last =
            [...days.also_on, days.weekdays.length ? (days.last_day ?? "9999") : ""].sort().at(-1) ?? "";
          return (
            <tr>
              <td>
                {name} {last < today() && <Badge tone="warn">Ended</Badge>}
                <small>{linksText(area, service)}</small>
              </td>
              <td>
                {usual}
                <small>{others}</small>
              </td>
              <td>{hoursText(service.hours)}</td>
              <td>{noticeText(service.notice)}</td>
              <td>
                {opener(
                  "Edit",
                  <EditService service={service} {...editing} />,
                  `the service ${name}`,
                  "link",
                )}{" "}
                {opener(
                  "Remove",
                  <RemoveService service={service} {...editing} />,
                  `the service ${name}`,
                  "link",
                )}
              </td>
            </tr>
          );
        })}
      </Table>
    </div>
  );
}

function EditRules({ rules, etag, onSaved }: Omit<Editing, "area"> & { rules: Output<"PublicRules"> }) {
  const draft = useDraft(rules);
  const act = (headers: Guard) => api.put("/v1/public-rules", { body: draft.value, headers }).then(onSaved);
  return (
    <FormDialog title="The public" action="Save" seen={{ etag }} {...{ draft, act }}>
      <Checkbox
        label="Anybody may sign up as a rider, with a phone or an email"
        cell={draft.at("open_sign_up")}
      />
      <Checkbox
        label="Trip planners may fetch the GTFS-Flex feed without a key"
        cell={draft.at("public_feed")}
      />
    </FormDialog>
  );
}

function EditPublisher(editing: Editing) {
  const draft = useDraft({ agency: editing.area.agency });
  const agency = draft.at("agency");
  const { seen, act } = saving(editing, () => ({ ...editing.area, ...draft.value }));
  return (
    <FormDialog title="The agency in its feed" action="Save" {...{ draft, seen, act }}>
      <TextField label="Name" cell={agency.at("name")} />
      <TextField label="Website" cell={agency.at("url")} placeholder="https://" />
      <TextField label="Phone for bookings" type="tel" cell={agency.at("phone")} />
      <TextField label="Time zone of the hours" cell={agency.at("timezone")} placeholder="As the calendar" />
    </FormDialog>
  );
}

// A vehicle's stops in order, with its seats and risk after each.

import { Fragment } from "preact";
import type { Input } from "../../shared/api";
import { counted, crewText, distance, duration, joined, placeName, stopName } from "../../shared/format";
import { settings } from "../../shared/settings";
import { links } from "../core/address";
import { mayEdit } from "../core/session";
import type { Day, Route, Stop, Vehicle, VehicleType } from "../day/day";
import { Heading, Warnings } from "../day/details";
import { LateChance, LateMark, RiskMark, SelectLink, StopBadge, VehicleTag } from "../day/marks";
import type { OnRound } from "../day/store";
import { editDayRuns } from "../fleet/DayRuns";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Fold, Legend, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { DriverLink, makeLink, RevokeLinks } from "./links";
import { OdometerDialog } from "./odometers";
import { ReturnToService, TakeOutOfService } from "./service";

const cabin = ({ seats, wheelchairs }: VehicleType["layouts"][number]) =>
  joined([counted(seats, "seat"), wheelchairs && counted(wheelchairs, "wheelchair place")]);

export const capacity = (type: Pick<VehicleType, "seats" | "wheelchairs" | "layouts" | "features">) =>
  [[type, ...type.layouts].map(cabin).join("; or "), ...type.features].join("; ");

export function VehicleDetails({ store, vehicle }: OnRound & { vehicle: Vehicle }) {
  const { route, day } = store;
  const { name, outOfService } = vehicle;
  const own = { day, vehicle: name };
  const showLink = async () => openDialog(<DriverLink vehicle={name} link={await makeLink(day, name)} />);
  return (
    <>
      <Heading store={store}>
        <VehicleTag vehicle={vehicle} />
        {outOfService && <Badge tone="warn">Out of service</Badge>}
      </Heading>
      <Crews day={day} type={vehicle.type} />
      <p>
        {route
          ? `${day.clock.span(route.start, route.end)} · ${distance(route.km, 1)} · ${duration(route.idleMin)} idle`
          : "It has no riders in this plan."}
        <small>{capacity(vehicle.type)}</small>
      </p>
      <div class="actions">
        {route && (
          <a class="button" href={links.manifests(day.round.id, [name])}>
            Manifest
          </a>
        )}
        {mayEdit.value && (
          <>
            {vehicle.type.crew && (
              <Button onClick={reporting(() => editDayRuns(day.clock.dateOf(day.clock.start), day))}>
                Swap van or driver
              </Button>
            )}
            <Button
              onClick={() =>
                openDialog(outOfService ? <ReturnToService {...own} /> : <TakeOutOfService {...own} />)
              }
            >
              {outOfService ? "Return to service" : "Out of service"}
            </Button>
            <Button onClick={reporting(showLink)}>Driver's link</Button>
            <Button onClick={() => openDialog(<RevokeLinks {...own} />)}>Revoke links</Button>
            <Button
              onClick={() => openDialog(<OdometerDialog path={day.path} clock={day.clock} vehicle={name} />)}
            >
              Odometer
            </Button>
          </>
        )}
      </div>
      <Warnings store={store} about={(trouble) => trouble.vehicle === name} />
      {route && <Stops store={store} route={route} />}
    </>
  );
}

function Crews({ day: { clock }, type }: { day: Day; type: Input<"VehicleType"> }) {
  const { crew, earlier_crews = [], held_until } = type;
  if (!crew) return null;
  return (
    <p>
      <b>{crewText(crew)}</b>
      {earlier_crews.map((earlier) => (
        <small>
          Until {clock.time(earlier.until)}: {crewText(earlier)}
        </small>
      ))}
      {held_until && <small>Held until {clock.time(held_until)}, for its van or driver to come back.</small>}
    </p>
  );
}

/** The stops that are over are folded away, all but the last of them. */
function Stops({ store, route }: OnRound & { route: Route }) {
  const { clock, present } = store.day;
  const { detail } = settings.value;
  const over = Math.max(
    route.stops.findLastIndex((stop) => stop.time < (present ?? 0)),
    0,
  );
  const table = (stops: Stop[]) => (
    <Table
      class="stops"
      style={{ "--colour": route.colour }}
      columns={["Time", "Stop", "Seats after", detail && { number: "Risk" }]}
    >
      {stops.map((stop) => (
        <Fragment key={stop.number}>
          <StopRow store={store} stop={stop} />
          {stop.breaksAfter.map(({ start, end }) => (
            <tr>
              <td>{clock.time(start)}</td>
              <td colSpan={detail ? 3 : 2}>
                <i class="swatch pause" />
                Break until {clock.time(end)}
              </td>
            </tr>
          ))}
        </Fragment>
      ))}
    </Table>
  );
  return (
    <>
      {over > 0 && <Fold summary={counted(over, "earlier stop")}>{table(route.stops.slice(0, over))}</Fold>}
      <Legend entries={{ booked: "Booked", "held-back": "Held back", free: "Free" }} />
      {table(route.stops.slice(over))}
    </>
  );
}

const StopRow = ({ store, stop }: OnRound & { stop: Stop }) => (
  <tr>
    <td>
      {store.day.clock.time(stop.time)}
      <small>No. {stop.number}</small>
    </td>
    <td>
      <i class={`swatch ${stop.kind}`} role="img" aria-label={stopName(stop.kind)} />
      <SelectLink store={store} to={{ request: stop.trip.id }}>
        {stop.trip.name}
      </SelectLink>{" "}
      <StopBadge stop={stop} />
      <small>
        {joined([placeName(stop.place), stop.idleMin >= 1 && `after ${duration(stop.idleMin)} idle`])}
      </small>
      <LateChance stop={stop} round={store.day.round} />
      <LateMark minutes={stop.lateMin} />
    </td>
    <td>
      <SeatBar {...stop} />
    </td>
    {settings.value.detail && (
      <td class="number">
        <RiskMark risk={stop.risk} round={store.day.round} />
      </td>
    )}
  </tr>
);

function SeatBar({ booked, heldBack, free }: Stop) {
  const text = `${booked} booked, ${heldBack} held back, ${free} free`;
  return (
    <div role="img" aria-label={text} title={text}>
      <div class="seat-bar">
        {Object.entries({ booked, "held-back": heldBack, free }).map(
          ([kind, count]) => count > 0 && <i class={`swatch ${kind}`} style={{ "--share": count }} />,
        )}
      </div>
      <small>
        {booked} · {heldBack} · {free}
      </small>
    </div>
  );
}

// The rosters that a study found: their cost beside their taxis, and the shifts of the one that is chosen.

import { useState } from "preact/hooks";
import type { Output } from "../../shared/api";
import { clockTime, counted, joined, money, number, percent } from "../../shared/format";
import { Labelled, Select } from "../forms/fields";
import { SaveTemplate } from "../setup/templates";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Note, PageHead, type Parent, Table } from "../ui/parts";
import { capacity } from "../vehicles/VehicleDetails";

type Shift = Output<"RosterOption">["vehicles"][number];

interface Props {
  question: Output<"RosterQuestion">;
  findings: Output<"RosterFindings">;
}

export function RosterFindings({ question, findings }: Props) {
  const { terms, options, proposed, present, hindsight } = findings;
  const [chosen, choose] = useState(proposed);
  const [demand, setDemand] = useState("1");
  const shifts = options[chosen]?.vehicles ?? [];
  const demands = (options[0]?.figures ?? [])
    .toSorted((a, b) => a.demand - b.demand)
    .map(
      (day) =>
        [
          String(day.demand),
          `${percent(day.demand * terms.demand)}: ${counted(day.trips, "trip")} a day`,
        ] as const,
    );
  const save = () =>
    openDialog(
      <SaveTemplate
        round={{ ...question.round, vehicles: shifts }}
        name={`${question.template}, proposed`}
      />,
    );
  return (
    <>
      {!findings.carries_the_share && (
        <Note
          tone="warn"
          title={`No roster was found that carries ${percent(terms.own_share)} of the trips.`}
          lines={[
            "The proposal comes nearest. Allow more vans, or give the kind of day longer hours or the vans that its riders need.",
          ]}
        />
      )}
      <Labelled label="Demand">
        <Select options={demands} value={demand} onSelect={setDemand} />
      </Labelled>
      <Table
        aria-label="Rosters"
        columns={[
          "Roster",
          ...["Vans", "Paid hours", "Cost a day", "By taxi", "On time"].map((name) => ({ number: name })),
        ]}
      >
        {options.map((option, place) => (
          <Way key={place} way={option} demand={demand}>
            <label class="check">
              <input type="radio" name="roster" checked={place === chosen} onChange={() => choose(place)} />
              {counted(option.vehicles.length, "shift")}
              {place === proposed && <Badge tone="good">Proposed</Badge>}
            </label>
          </Way>
        ))}
        {present && (
          <Way way={present} demand={demand}>
            Your roster now
          </Way>
        )}
        <Way way={hindsight} demand={demand}>
          Free duties, with hindsight
        </Way>
      </Table>
      <p class="muted">
        The cost counts driving, riders' delays, {money(terms.hourly_cost, 2)} a paid hour and{" "}
        {money(terms.taxi_cost, 2)} a taxi. Free duties fit each day exactly, however short, so no roster can
        be kept that way.
      </p>
      <PageHead title={<h2>Shifts of the chosen roster</h2>}>
        <Button class="primary" onClick={save}>
          Save as a kind of day
        </Button>
      </PageHead>
      <Shifts shifts={shifts} />
    </>
  );
}

function Way({ way, demand, children }: Parent & { way: Output<"Staffing">; demand: string }) {
  const day = way.figures.find((each) => String(each.demand) === demand);
  if (!day) return null;
  const cells = [
    number(way.vans),
    number(way.paid_hours, 1),
    money(day.cost),
    percent(day.taxi_share),
    percent(day.on_time),
  ];
  return (
    <tr>
      <td>{children}</td>
      {cells.map((cell) => (
        <td class="number">{cell}</td>
      ))}
    </tr>
  );
}

function Shifts({ shifts }: { shifts: Shift[] }) {
  const at = (time?: string | null) => Date.parse(time ?? "");
  const first = Math.min(...shifts.map((shift) => at(shift.available_from)));
  const span = Math.max(...shifts.map((shift) => at(shift.available_until))) - first;
  const bar = (from: number, until: number) => ({
    left: `${(100 * (from - first)) / span}%`,
    width: `${(100 * (until - from)) / span}%`,
  });
  return (
    <Table
      class="shifts"
      aria-label="Shifts"
      columns={["Run", "Hours", "A break starts", "Van", "Through the day"]}
    >
      {shifts.map((shift) => (
        <tr key={shift.id}>
          <td>{shift.id}</td>
          <td>{between(shift.available_from, shift.available_until)}</td>
          <td>{joined(shift.breaks.map((due) => between(due.earliest, due.latest))) || "None needed"}</td>
          <td>{capacity(shift)}</td>
          <td class="bar">
            <i style={bar(at(shift.available_from), at(shift.available_until))} />
          </td>
        </tr>
      ))}
    </Table>
  );
}

const between = (...times: (string | null | undefined)[]) =>
  times.map((time) => clockTime(time?.slice(11) ?? "")).join("–");

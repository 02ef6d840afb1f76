// How sure each kind of day is to be on time, and what each level would cost.

import type { Output } from "../../shared/api";
import { addDays } from "../../shared/clock";
import { counted, dayName, money, NONE, number, percent } from "../../shared/format";
import { useLive } from "../core/live";
import { api } from "../core/session";
import { today } from "../days/agency";
import { useDraft } from "../forms/draft";
import { FormDialog, type Once } from "../forms/FormDialog";
import { Choice, DateField, FieldRow } from "../forms/fields";
import { levelName } from "../setup/punctuality";
import { USUAL_LATE_PROBABILITY } from "../setup/setup";
import { setPunctuality } from "../setup/templates";
import { openDialog } from "../ui/dialogs";
import { Badge, Button, Empty, Loading, Table } from "../ui/parts";
import { reporting } from "../ui/toast";
import { StudyProgress, studyPause } from "./StudyProgress";

const STUDIES = "/v1/studies/punctuality";

type Kind = { name: string; limit: number };

async function readKinds(signal: AbortSignal): Promise<Kind[]> {
  const { items } = await api.get("/v1/templates", { signal });
  const read = async ({ name }: { name: string }) => {
    const { risk } = await api.get("/v1/templates/{name}", { path: { name }, signal });
    return { name, limit: risk.late_probability ?? USUAL_LATE_PROBABILITY };
  };
  return Promise.all(items.map(read));
}

export function PunctualityPage() {
  const [kinds, reloadKinds] = useLive(readKinds, []);
  const [found, reload] = useLive((signal) => api.get(STUDIES, { signal }), [], studyPause);
  if (!kinds || !found) return <Loading />;
  if (!kinds.length)
    return <Empty title="No kinds of day yet" advice="First make a kind of day in the calendar." />;
  const [latest] = found.items;
  const shown = found.items.find((study) => study.findings);
  const cancel = (study_id: string) => () =>
    api.post(`${STUDIES}/{study_id}/cancel`, { path: { study_id } }).then(reload);
  return (
    <div class="stack">
      <p>
        Traffic varies, so plans keep time in hand. The more they keep, the fewer riders wait, and the more
        hours you pay for. The level is for the worst stop, and most are far safer.
      </p>
      <div class="card">
        <Table class="listing" columns={["Kind of day", "Each stop is planned to be", "Actions"]}>
          {kinds.map(({ name, limit }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              <td>{levelName(limit)}</td>
              <td>
                <Button onClick={reporting(() => setPunctuality(name, limit, reloadKinds))}>Change</Button>
              </td>
            </tr>
          ))}
        </Table>
      </div>
      {latest?.state !== "running" && (
        <div>
          <Button class="primary" onClick={() => openDialog(<Compare kinds={kinds} onStarted={reload} />)}>
            See what each level costs
          </Button>
        </div>
      )}
      {latest && <StudyProgress study={latest} cancel={cancel(latest.id)} />}
      {shown?.findings && (
        <>
          <h2>
            {counted(shown.findings.trips, "trip")} of {dayName(shown.question.date)}, planned as “
            {shown.question.template}”
          </h2>
          <Levels
            levels={shown.findings.levels}
            kind={kinds.find(({ name }) => name === shown.question.template)}
            onSaved={reloadKinds}
          />
        </>
      )}
    </div>
  );
}

function Levels({ levels, kind, onSaved }: { levels: Output<"Level">[]; kind?: Kind; onSaved: () => void }) {
  const least = levels[0]?.paid_hours ?? 0;
  const extra = (hours: number) => `${hours < least ? "−" : "+"}${number(Math.abs(hours - least), 1)}`;
  const figures = ["Pickups on time", "Paid hours", "Extra hours", "Cost", "Vehicles", "Trips left out"];
  return (
    <div class="card">
      <Table
        class="listing"
        aria-label="Levels"
        columns={["Each stop", ...figures.map((name) => ({ number: name })), "Actions"]}
      >
        {levels.map((level, i) => (
          <tr key={level.late_probability}>
            <th scope="row">{levelName(level.late_probability)}</th>
            <td class="number">{percent(level.expected_on_time)}</td>
            <td class="number">{number(level.paid_hours, 1)}</td>
            <td class="number">{i ? extra(level.paid_hours) : NONE}</td>
            <td class="number">{money(level.cost)}</td>
            <td class="number">{number(level.vehicles)}</td>
            <td class="number">{number(level.unserved)}</td>
            <td>
              {kind?.limit === level.late_probability ? (
                <Badge tone="good">In use</Badge>
              ) : (
                kind && (
                  <Button
                    onClick={reporting(() => setPunctuality(kind.name, level.late_probability, onSaved))}
                  >
                    Use
                  </Button>
                )
              )}
            </td>
          </tr>
        ))}
      </Table>
    </div>
  );
}

function Compare({ kinds, onStarted }: { kinds: Kind[]; onStarted: () => void }) {
  const draft = useDraft({ template: kinds[0]?.name ?? "", date: addDays(today(), -1) });

  async function act(headers: Once) {
    await api.post(STUDIES, { body: draft.value, headers });
    onStarted();
  }

  return (
    <FormDialog title="See what each level costs" action="Start" draft={draft} act={act}>
      <p>
        The service plans one day's trips again at each level. It takes about a minute, and changes no day.
      </p>
      <FieldRow>
        <Choice
          label="Kind of day"
          cell={draft.at("template")}
          options={kinds.map(({ name }) => [name, name])}
        />
        <DateField label="With the trips of" cell={draft.at("date")} required />
      </FieldRow>
    </FormDialog>
  );
}

// The list of rounds, kept up to date.

import { newRound, openRoundFile } from "../forms/new-round.js";
import { api, path } from "../lib/api.js";
import { Clock } from "../lib/clock.js";
import { curve } from "../lib/curve.js";
import { button, emptyState, fill, h, numeric, setTitle, table } from "../lib/dom.js";
import { cost, number, roundName } from "../lib/format.js";
import { keepUp, showConnected, sleep } from "../lib/live.js";
import { session } from "../lib/session.js";
import { settings } from "../lib/settings.js";
import { badge, gapText, isActive, stateBadges } from "../lib/status.js";
import { reporting } from "../lib/toast.js";

const PAGE_SIZE = 50;
const columns = () => [
  "Round",
  "When",
  "State",
  ...["Served", "Vehicles", ...(settings.detail ? ["Cost", "Gap"] : [])].map(numeric),
];

export async function roundsPage(main, signal) {
  let rounds = [];
  let pages = 1;
  const body = h("tbody");
  const list = h("div.card", { hidden: true }, table(columns(), body, { class: "rounds" }));
  const note = h("div", h("p.empty", "Loading the rounds…"));
  const older = button("Show older rounds", () => (pages += 1), { hidden: true });
  const actions = session.mayEdit && [
    button("Open a round file", openRoundFile),
    button(
      "New round",
      reporting(() => newRound(rounds)),
      { class: "primary" },
    ),
  ];
  setTitle("Rounds");
  fill(
    main,
    h("div.page", h("div.page-head", h("h1", "Rounds"), h("div.actions", actions)), list, note, older),
  );

  await keepUp(signal, async (signal) => {
    const shown = pages;
    const found = await readRounds(shown, signal);
    rounds = found.rounds;
    showRows(body, await Promise.all(rounds.map((status) => row(status, signal))));
    showConnected(true);
    list.hidden = !rounds.length;
    older.hidden = !found.more;
    fill(note, !rounds.length && noRounds());
    const due = Date.now() + (rounds.some(isActive) ? 1000 : 3000);
    while (Date.now() < due && pages === shown) await sleep(100);
  });
}

async function readRounds(pages, signal) {
  const rounds = [];
  let cursor = null;
  do {
    const page = await api.get("rounds", { query: { limit: PAGE_SIZE, ...(cursor && { cursor }) }, signal });
    rounds.push(...page.items);
    cursor = page.next;
  } while (cursor && rounds.length < pages * PAGE_SIZE);
  return { rounds, more: cursor !== null };
}

function noRounds() {
  const advice = session.mayEdit
    ? "A round is a fleet and its bookings for a stretch of time, such as one morning. Start with “New round”."
    : "A round appears here as soon as a dispatcher creates one.";
  return emptyState("No rounds yet", advice);
}

async function row(status, signal) {
  const clock = new Clock(status);
  const points = settings.detail && status.state === "solving" ? await readProgress(status, signal) : [];
  const progress = points.length > 0 && curve(points, { width: 120, height: 32, limit: status.time_limit_s });
  return h(
    "tr",
    { "data-round": status.id },
    h(
      "th",
      { scope: "row" },
      h("a", { href: path`#/rounds/${status.id}`, "data-key": status.id }, roundName(status)),
    ),
    h("td", clock.date, h("small", `${clock.hours} · ${status.timezone}`)),
    h("td", h("div.state", clock.isRunning && badge("Running now", "busy"), stateBadges(status), progress)),
    h("td.number", `${number(status.served)} of ${number(status.request_count)}`),
    h("td.number", number(status.vehicles_used)),
    settings.detail && [h("td.number", cost(status.objective)), h("td.number", gapText(status))],
  );
}

/** A round that was erased this instant has no curve, and leaves the list at the next look. */
const readProgress = (status, signal) =>
  api.get(path`rounds/${status.id}/progress`, { signal }).then(
    (page) => page.items,
    () => [],
  );

/** Swaps only the cells that differ, so that an update never takes a link from under a finger. */
function showRows(body, rows) {
  const ids = (items) => String([...items].map((item) => item.dataset.round));
  if (ids(rows) !== ids(body.rows)) return fill(body, rows);
  const cells = rows.flatMap((item) => [...item.cells]);
  body.querySelectorAll("th, td").forEach((old, i) => old.isEqualNode(cells[i]) || old.replaceWith(cells[i]));
}

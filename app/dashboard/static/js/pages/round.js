// One round: its figures, and four views of its plan that share a selection.

import { mayMove, moveRider } from "../forms/move.js";
import { bookRide } from "../forms/phone.js";
import { fill, h } from "../lib/dom.js";
import { session } from "../lib/session.js";
import { advice } from "../round/advice.js";
import { changes } from "../round/changes.js";
import { detailsPanel } from "../round/details/panel.js";
import { follow } from "../round/feed.js";
import { figures } from "../round/figures.js";
import { mapPanel } from "../round/map/panel.js";
import { ridersPanel } from "../round/riders.js";
import { Store } from "../round/store.js";
import { timelinePanel } from "../round/timeline/panel.js";
import { toolbar } from "../round/toolbar.js";

const news = (store) => h("div.news", advice(store), changes(store));
const VIEWS = [toolbar, figures, news, ridersPanel, mapPanel, detailsPanel, timelinePanel];

export async function roundPage(main, signal, id) {
  const store = new Store(id, signal);
  const page = h("div.round");
  // Before the views draw, because the map and the timeline measure themselves.
  store.watch(["day"], () => page.isConnected || fill(main, page));
  fill(
    page,
    VIEWS.map((view) => view(store)),
  );
  document.addEventListener("keydown", (event) => shortcut(event, store, page), { signal });
  await follow(store);
}

function shortcut(event, store, page) {
  if (!page.isConnected) return;
  if (event.target.matches("input, select, textarea") || document.querySelector("dialog, :popover-open"))
    return;
  if (event.key === "Escape") store.select({});
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.key === "b" && session.mayEdit) {
    event.preventDefault();
    bookRide(store);
  }
  if (event.key === "m" && store.trip && mayMove(store.day, store.trip)) {
    event.preventDefault();
    moveRider(store, store.trip);
  }
  if (event.key === "/") {
    event.preventDefault();
    page.querySelector("[type=search]").select();
  }
}

// The agency's riders: a search, and one rider's record with their standing orders.

import { editOrder, endOrder } from "../forms/order.js";
import { editRider, eraseRider } from "../forms/rider.js";
import { uploadOrders, uploadRiders } from "../forms/upload.js";
import { api, path } from "../lib/api.js";
import { button, emptyState, fill, h, setTitle, table } from "../lib/dom.js";
import { dayName, needsOf, orderTimes, party, placeName, sentence } from "../lib/format.js";
import { session } from "../lib/session.js";
import { reporting } from "../lib/toast.js";
import { facts } from "../round/details/parts.js";

const PAGE_SIZE = 50;
const riderPath = (rider) => path`#/riders/${rider.id}`;

export async function ridersPage(main, signal, id) {
  setTitle("Riders");
  if (!session.mayEdit)
    return fill(
      main,
      emptyState("For dispatchers only", "Riders' names, phones and homes need a dispatcher's key."),
    );
  await (id ? showRider(main, signal, id) : showSearch(main, signal));
}

async function showSearch(main, signal) {
  const hint = "Search by name, phone or id";
  const search = h("input", {
    type: "search",
    "aria-label": hint,
    placeholder: hint,
    maxlength: 200,
    oninput: reporting(look),
  });
  const found = h("div.card");

  async function look() {
    const q = search.value;
    const { items, next } = await api.get("riders", { query: { q, limit: PAGE_SIZE }, signal });
    if (q !== search.value) return;
    const nobody = q
      ? emptyState("No rider matches", "Shorten the search.")
      : emptyState(
          "No riders yet",
          "Add one, or upload a spreadsheet. A phone booking adds a new caller too.",
        );
    const more = next && h("p.empty", `These are the first ${PAGE_SIZE}. Search to find the others.`);
    fill(
      found,
      items.length
        ? table(["Name", "Phone", "Home", "Party"], h("tbody", items.map(riderRow)), { class: "rounds" })
        : nobody,
      more,
    );
  }

  const actions = [
    button("Upload riders", () => uploadRiders(reporting(look))),
    button("Upload standing orders", uploadOrders),
    button("New rider", () => editRider(null, [], (rider) => (location.hash = riderPath(rider))), {
      class: "primary",
    }),
  ];
  await look();
  fill(main, h("div.page", h("div.page-head", h("h1", "Riders"), h("div.actions", actions)), search, found));
  search.focus();
}

const riderRow = (rider) =>
  h(
    "tr",
    h("th", { scope: "row" }, h("a", { href: riderPath(rider) }, rider.name)),
    h("td", rider.phone),
    h("td", rider.home && placeName(rider.home)),
    h("td", party(rider)),
  );

async function showRider(main, signal, id) {
  const [rider, { items: places }, orders] = await Promise.all([
    api.get(path`riders/${id}`, { signal }),
    api.get(path`riders/${id}/places`, { signal }),
    readOrders(id, signal),
  ]);
  const again = reporting(() => showRider(main, signal, id));
  const erased = () => location.replace("#/riders");
  const orderRow = (order) =>
    h(
      "tr",
      h("td", order.weekdays.map(sentence).join(", "), h("small", validity(order))),
      h("td", `${placeName(order.pickup)} → ${placeName(order.dropoff)}`),
      h("td", orderTimes(order)),
      h(
        "td",
        h(
          "div.actions",
          button("Edit", () => editOrder(rider, places, order, again), {
            "aria-label": "Edit this order",
            "data-key": order.id,
          }),
          button(
            "End",
            reporting(() => endOrder(order, again)),
            { "aria-label": "End this order", class: "danger" },
          ),
        ),
      ),
    );
  const head = (title, ...actions) => h("div.page-head", title, h("div.actions", actions));
  setTitle(rider.name);
  fill(
    main,
    h(
      "div.page",
      head(
        h("h1", rider.name),
        button("Edit", () => editRider(rider, orders, again)),
        button("Erase", () => eraseRider(rider, erased), { class: "danger" }),
      ),
      h(
        "div.card.record",
        facts({
          Phone: rider.phone,
          Home: rider.home && placeName(rider.home),
          Party: party(rider),
          Needs: needsOf(rider),
          Notes: rider.notes,
          Id: rider.id,
        }),
      ),
      head(
        h("h2", "Standing orders"),
        button("New standing order", () => editOrder(rider, places, null, again), { class: "primary" }),
      ),
      h(
        "div.card",
        orders.length
          ? table(["Days", "Trip", "Times", "Change"], h("tbody", orders.map(orderRow)), { class: "rounds" })
          : emptyState("No standing orders", "A standing order books the same trip every week."),
      ),
    ),
  );
}

async function readOrders(id, signal, cursor = "0") {
  const { items, next } = await api.get("standing-orders", { query: { rider_id: id, cursor }, signal });
  return next ? [...items, ...(await readOrders(id, signal, next))] : items;
}

const validity = ({ from, until, except }) =>
  sentence(
    [
      from && `from ${dayName(from)}`,
      until && `until ${dayName(until)}`,
      except.length > 0 && `not on ${except.map(dayName).join(", ")}`,
    ]
      .filter(Boolean)
      .join("; "),
  );

// The train board, and the orders that can be given from it.

import { html, setText } from "../../js/dom.js";
import { ARROWS, timeOfDay } from "./readings.js";

const STATES = {
  expected: "Expected",
  offered: "Offered",
  approaching: "Approaching",
  held: "Held at red",
  giving_way: "Giving way",
  stopping: "Route locked",
  overrun: "Past the red",
  accepted: "Accepted",
  through: "Clear through",
  arriving: "Arriving",
  standing: "At platform",
  ready: "Ready",
  leaving: "Leaving",
  gone: "Gone",
  wrecked: "Collision",
};
const UNACCEPTED = ["offered", "approaching", "held", "stopping", "overrun"];
// A row that has only just slid under the pointer is not the one that was meant.
const SETTLING_MS = 300;
const ORDERS = { accept: "Accept", hold: "Hold", depart: "Depart", put_next: "Put next" };

function stayText(seconds) {
  if (!seconds) return "non-stop";
  return seconds % 60 ? `${seconds} s` : `${seconds / 60} min`;
}

// Which orders a row offers. The server decides whether one can be carried out.
function ordersFor({ state, stayS, number, direction }, panel, drawing) {
  if (drawing.mode !== "manual") {
    const waits = state === "expected" || state === "offered";
    return waits && panel.program !== "none" && panel[`next_${direction}`] !== number ? ["put_next"] : [];
  }
  if (UNACCEPTED.includes(state)) return ["accept"];
  if (state === "accepted") return stayS ? ["hold"] : ["hold", "depart"];
  if (state === "through" || state === "leaving") return ["hold"];
  return state === "ready" || (state === "arriving" && !stayS) ? ["depart"] : [];
}

function buildRow(train, drawing, act) {
  const { number } = train;
  const late = html("small", { class: "late" });
  const state = html("td", { class: "doing" });
  const fixed = html("span");
  const choice = html(
    "select",
    { "aria-label": `Platform for ${number}` },
    ...[...drawing.platforms]
      .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
      .map((name) => html("option", { value: name }, name)),
  );
  let platform = train.platform;
  let position = null;
  let movedAt = -Infinity;
  choice.addEventListener("change", () => {
    act({ do: "replatform", train: number, platform: choice.value });
    // It shows only what the server has agreed to.
    choice.value = platform;
  });
  const buttons = Object.entries(ORDERS).map(([order, label]) => {
    const button = html("button", { type: "button", class: order, "aria-label": `${label} ${number}` }, label);
    button.addEventListener("click", (event) => {
      const misaimed = order === "accept" && event.detail > 0 && event.timeStamp - movedAt < SETTLING_MS;
      if (!misaimed) act({ do: order, train: number });
    });
    return [order, button];
  });
  const element = html(
    "tr",
    { class: train.direction, tabindex: -1 },
    html("td", { class: "due" }, timeOfDay(train.arrivalS), late),
    html(
      "th",
      { scope: "row", title: `${number} ${train.name}` },
      html("span", { class: "arrow", role: "img", "aria-label": train.direction }, ARROWS[train.direction]),
      ` ${number} `,
      html("span", { class: "name" }, train.name),
    ),
    html("td", { class: "stay" }, stayText(train.stayS)),
    html("td", { class: "where" }, fixed, choice),
    state,
    html("td", { class: "orders" }, ...buttons.map(([, button]) => button)),
  );
  return {
    element,
    show(row, orders, place) {
      if (position !== null && position !== place) movedAt = performance.now();
      position = place;
      const focused = element.contains(document.activeElement) && document.activeElement;
      const movable = drawing.mode === "manual" && (row.state === "expected" || UNACCEPTED.includes(row.state));
      platform = choice.value = row.platform;
      choice.hidden = !movable;
      fixed.hidden = movable;
      setText(fixed, row.platform);
      setText(late, row.lateS ? `+${Math.max(Math.round(row.lateS / 60), 1)}` : "");
      setText(state, STATES[row.state]);
      element.dataset.state = row.state;
      for (const [order, button] of buttons) button.hidden = !orders.includes(order);
      if (focused?.hidden) element.focus({ preventScroll: true });
    },
  };
}

export function buildBoard(part, drawing, act) {
  const body = part("board");
  const shown = new Map();
  return {
    update(panel, rows) {
      const order = (row) => (row.state === "expected" ? row.arrivalS + row.lateS : 0);
      const sorted = rows.toSorted((a, b) => order(a) - order(b));
      for (const [number, row] of shown) {
        if (rows.some((each) => each.number === number)) continue;
        if (row.element.contains(document.activeElement)) body.closest(".sheet").focus();
        row.element.remove();
        shown.delete(number);
      }
      sorted.forEach((row, place) => {
        if (!shown.has(row.number)) shown.set(row.number, buildRow(row, drawing, act));
        const { element, show } = shown.get(row.number);
        if (body.children[place] !== element) body.insertBefore(element, body.children[place] ?? null);
        show(row, ordersFor(row, panel, drawing), place);
      });
      part("board-empty").hidden = rows.length > 0;
    },
  };
}

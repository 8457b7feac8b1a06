// The list of trains on the panel and due.

import { html } from "../../js/dom.js";

export function timeOfDay({ clock_s }, atMs) {
  const seconds = clock_s + Math.floor(atMs / 1000);
  return [(seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map((part) => String(Math.floor(part)).padStart(2, "0")).join(":");
}

export function listTrains(body, drawing, lookAt, act) {
  const names = new Map([...drawing.signals, ...drawing.ends].map(({ id, name }) => [id, name]));
  let shown = null;
  return {
    update(panel) {
      const berths = Object.keys(panel).filter((name) => name.startsWith("berth_"));
      const rows = JSON.parse(panel.trains).map(([train, start, to, dueMs, status, leavesMs]) => {
        const berth = berths.find((name) => ` ${panel[name]} `.includes(` ${train} `))?.slice("berth_".length);
        const where = `${`knob_${berth}` in panel ? "Needs" : "Running to"} ${names.get(berth) ?? "the next signal"}`;
        const cleared = ["clear", "call_on"].includes(panel[`signal_${berth}`]);
        const stand = leavesMs ? `Stands until ${timeOfDay(drawing, leavesMs)}. ` : "";
        const running = stand + (cleared ? `Signalled at ${names.get(berth)}` : where);
        const now = { running, astray: `Wrongly routed. ${running}`, set_back: `Going back. ${running}`, waiting: "Held back by the next tower", due: "Expected" }[status];
        return [berth ?? start, status, train, timeOfDay(drawing, dueMs), names.get(start), names.get(to), now];
      });
      if (JSON.stringify(rows) === shown) return;
      // A view that cannot hold the whole layout opens on the first train.
      if (shown === null && rows.length) lookAt(rows[0][0]);
      shown = JSON.stringify(rows);
      const lines = rows.map(([place, status, train, ...cells]) => {
        const find = html("button", { type: "button", "aria-label": `Find train ${train}` }, train);
        find.addEventListener("click", () => lookAt(place));
        const back = html("button", { type: "button", "aria-label": `Set back train ${train}` }, "Set back");
        back.addEventListener("click", () => act({ do: "set_back", train }));
        const order = html("td", { class: "order" }, ...(["waiting", "due"].includes(status) ? [] : [back]));
        return html("tr", { class: status }, html("th", { scope: "row" }, find), ...cells.map((cell) => html("td", {}, cell)), order);
      });
      body.replaceChildren(...(lines.length ? lines : [html("tr", {}, html("td", { colspan: 6 }, "No trains are due."))]));
    },
  };
}

// The event recorder's newest entries, and the log of an earlier trip.

import { html, setText } from "../../js/dom.js";

const HEADINGS = ["Time", "Elapsed s", "Cab", "Entry", "km/h", "Metres", "Cycle"];

export function readEntries(panel) {
  const entries = [];
  for (let number = panel.records; panel[`record_${number}`]; number--) {
    const cells = panel[`record_${number}`].split("|");
    const [, seconds, , text, , , cycle, outputs, control] = cells;
    const ignored = /ignored|refused/.test(text);
    entries.unshift({ cells: cells.slice(0, HEADINGS.length), atMs: seconds * 1000, cycle, outputs, control, ignored });
  }
  return entries;
}

function fill(table, rows) {
  const cell = (value, column) => html("td", {}, column === 1 ? Number(value).toFixed(1) : String(value));
  table.replaceChildren(
    html("thead", {}, html("tr", {}, ...HEADINGS.map((text) => html("th", { scope: "col" }, text)))),
    html("tbody", {}, ...rows.map((row) => html("tr", {}, ...row.map(cell)))),
  );
}

export function showRecorder(root, { earlier_trip: earlierTrip }) {
  const sheet = root.querySelector("[data-recorder]");
  const scroll = sheet.querySelector(".scroll");
  const toEnd = () => (scroll.scrollTop = scroll.scrollHeight);
  sheet.addEventListener("toggle", toEnd);
  if (earlierTrip) {
    const earlier = root.querySelector("[data-earlier]");
    fill(earlier.querySelector("table"), earlierTrip.slice(1));
    earlier.hidden = false;
    earlier.open = true;
  }
  return {
    update(entries, count) {
      const following = scroll.scrollHeight - scroll.scrollTop - scroll.clientHeight < 30;
      fill(sheet.querySelector("table"), entries.map(({ cells }) => cells));
      const extent = count > entries.length ? `The last ${entries.length} of ${count} entries.` : "Every entry of this run.";
      setText(sheet.querySelector("[data-extent]"), extent);
      if (following) toEnd();
    },
  };
}

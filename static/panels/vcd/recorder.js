// The event recorder's newest entries, and the log of an earlier trip.

import { html, setText } from "../../js/dom.js";

const HEADINGS = ["Time", "Elapsed s", "Cab", "Entry", "km/h", "Metres", "Cycle"];

export function readEntries(panel) {
  const entries = [];
  for (let number = panel.records; panel[`record_${number}`]; number--) {
    const cells = panel[`record_${number}`].split("|");
    const [, seconds, , text, , , cycle, outputs, control, date] = cells;
    const ignored = /ignored|refused/.test(text);
    entries.unshift({ cells: [...cells.slice(0, HEADINGS.length), date], atMs: seconds * 1000, cycle, outputs, control, ignored });
  }
  return entries;
}

// A row's date, if it has one, follows its other cells. It is shown first.
function fill(table, rows) {
  const isDated = Boolean(rows[0]?.[HEADINGS.length]);
  const ordered = (row) => [...(isDated ? [row[HEADINGS.length]] : []), ...row.slice(0, HEADINGS.length)];
  const texts = (row) => ordered(row.map((value, column) => (column === 1 ? Number(value).toFixed(1) : String(value))));
  table.replaceChildren(
    html("thead", {}, html("tr", {}, ...ordered([...HEADINGS, "Date"]).map((text) => html("th", { scope: "col" }, text)))),
    html("tbody", {}, ...rows.map((row) => html("tr", {}, ...texts(row).map((text) => html("td", {}, text))))),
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

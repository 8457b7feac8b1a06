// The PC's screen: what it believes, and the timers that it is counting down.

import { clockText, setText } from "../../js/dom.js";
import { listOf } from "./readings.js";

export function buildMonitor(part, drawing, timetable) {
  const manual = drawing.mode === "manual";
  const show = (name, lines) => setText(part(name), lines.join("\n") || "none");
  let timers = [];
  part("timers-column").hidden = manual;
  if (manual) setText(part("next-title"), "Line out held for");
  return {
    update(panel, rows) {
      const platformOf = (number) => (manual && rows.find((row) => row.number === number)?.platform) || timetable.get(number).booked;
      const busy = drawing.platforms.filter((name) => panel[`platform_${name}`]);
      part("monitor").hidden = panel.program === "none";
      show("busy", [
        ...busy.map((name) => `${name}: ${panel[`platform_${name}`]}`),
        ...listOf(panel.blocked).map((name) => `${name}: blocked`),
      ]);
      show("requested", listOf(panel.waiting).map((number) => `${platformOf(number)}: ${number}`));
      show("next", ["up", "down"].map((way) => `${way}: ${panel[`${manual ? "out" : "next"}_${way}`] || "none"}`));
      timers = listOf(panel.timers).map((timer) => [parseInt(timer), timer.slice(timer.indexOf(" ") + 1)]);
    },
    animate(now) {
      const tick = (ms) => Math.floor((ms * drawing.ticks_a_minute) / 60_000);
      show("timers", timers.map(([due, name]) => `${name} ${clockText(due - now)} (${Math.max(tick(due) - tick(now), 0)})`));
    },
  };
}

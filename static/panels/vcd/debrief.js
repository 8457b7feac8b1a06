// The whole run's timing chart, in rows, from its transcript.

import { svg } from "../../js/dom.js";
import { drawChart } from "./chart.js";

const SHORTEST_ROW_MS = 240_000;
const MOST_ROWS = 12;
const WIDTH = 1000;
const LABELS = { off: "Power off", self_test: "Self-test" };
const CONTROLS = { controller_moved: "controller", brake_moved: "brake", reset: "reset" };
const IGNORABLE = ["pedal", "push_button", "horn", "sander", "reset"];

const holder = document.querySelector("[data-timing-chart]");
const events = JSON.parse(document.getElementById("vcd-transcript").textContent);
const nowMs = Number(holder.dataset.endedMs);
const label = (cycle) => LABELS[cycle] ?? cycle[0].toUpperCase() + cycle.slice(1).replace("_", " ");

const changes = events
  .filter(({ kind }) => kind === "cycle_changed")
  .map(({ at_ms, facts }) => ({ atMs: at_ms, cycle: label(facts.cycle), outputs: facts.outputs }));
const inputs = events.flatMap(({ at_ms: atMs, kind, facts }) => {
  if (kind === "refused") return IGNORABLE.includes(facts.do) ? [{ atMs, control: facts.do, ignored: true }] : [];
  const control = kind === "input" ? facts.control : CONTROLS[kind];
  return control ? [{ atMs, control }] : [];
});

const rowMs = SHORTEST_ROW_MS * Math.max(Math.ceil(nowMs / SHORTEST_ROW_MS / MOST_ROWS), 1);
for (let fromMs = 0; fromMs === 0 || fromMs < nowMs; fromMs += rowMs) {
  const row = svg("svg", { class: "timing", role: "img" });
  drawChart(row, { changes, inputs, fromMs, toMs: fromMs + rowMs, nowMs, width: WIDTH });
  holder.append(row);
}

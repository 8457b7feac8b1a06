// The timing chart: the cycles, the driver's inputs and the unit's outputs against time.

import { clockText, svg } from "../../js/dom.js";

const LEFT = 50;
const RIGHT = 16;
const HEIGHT = 92;
const LETTERS = { pedal: "P", push_button: "V", horn: "H", sander: "S", controller: "C", brake: "B", reset: "R" };
const TRACES = [
  { name: "Lamp", low: 48, outputs: ["yellow", "red"] },
  { name: "Buzzer", low: 62, outputs: ["buzzer"] },
  { name: "Brake", low: 76, outputs: ["brake"] },
];
const SHORT = { "Warning 1": "W1", "Warning 2": "W2", "Penalty 1": "L1", "Penalty 2": "L2", "Power off": "Off" };
const GRID_S = [10, 30, 60, 120, 300, 600, 1800, 3600, 21_600, 86_400];

function band({ cycle }, left, right) {
  const short = SHORT[cycle] ?? `${cycle.slice(0, 3)}.`;
  const label = [cycle, short].find((text) => text.length * 6.6 + 2 <= right - left) ?? "";
  return svg(
    "g",
    { class: `band ${cycle.toLowerCase().replace(/\W/g, "_")}` },
    svg("rect", { x: left, y: 2, width: right - left, height: 16 }, svg("title", {}, cycle)),
    svg("text", { x: (left + right) / 2, y: 14 }, label),
  );
}

// `changes` are {atMs, cycle, outputs} and `inputs` are {atMs, control, ignored}, both in order.
export function drawChart(element, { changes, inputs, fromMs, toMs, nowMs, width }) {
  const x = (ms) => LEFT + ((Math.min(Math.max(ms, fromMs), toMs) - fromMs) / (toMs - fromMs)) * (width - LEFT - RIGHT);
  const spans = changes
    .map((change, index) => ({ ...change, left: x(change.atMs), right: x(changes[index + 1]?.atMs ?? nowMs) }))
    .filter(({ left, right }) => right > left);
  const parts = [];

  const gridMs = 1000 * (GRID_S.find((seconds) => x(fromMs + seconds * 1000) - LEFT >= 60) ?? GRID_S.at(-1));
  for (let ms = Math.ceil(fromMs / gridMs) * gridMs; ms <= toMs; ms += gridMs) {
    parts.push(svg("path", { class: "grid", d: `M${x(ms)} 2V80` }), svg("text", { class: "when", x: x(ms), y: 90 }, clockText(ms)));
  }
  parts.push(...spans.map((span) => band(span, span.left, span.right)));
  for (const { name, low, outputs } of TRACES) {
    const level = (span) => (outputs.some((output) => span.outputs.includes(output)) ? low - 9 : low);
    const steps = spans.map((span) => `V${level(span)}H${span.right}`).join("");
    parts.push(svg("text", { class: "lane", x: LEFT - 6, y: low }, name));
    if (spans.length) parts.push(svg("path", { class: `trace ${name.toLowerCase()}`, d: `M${spans[0].left} ${level(spans[0])}${steps}` }));
  }
  let freeFrom = 0;
  for (const { atMs, control, ignored } of inputs.filter((each) => each.atMs >= fromMs && each.atMs <= toMs)) {
    parts.push(svg("path", { class: "pulse", d: `M${x(atMs)} 19v15` }));
    if (x(atMs) < freeFrom) continue;
    const label = `${LETTERS[control]}${ignored ? "×" : ""}`;
    parts.push(svg("text", { class: "input", x: x(atMs) + 2, y: 32 }, label));
    freeFrom = x(atMs) + 9 * label.length;
  }
  parts.push(svg("text", { class: "lane", x: LEFT - 6, y: 14 }, "Cycle"), svg("text", { class: "lane", x: LEFT - 6, y: 32 }, "Input"));

  element.setAttribute("viewBox", `0 0 ${width} ${HEIGHT}`);
  element.setAttribute("aria-label", `Timing chart from ${clockText(fromMs)}: ${spans.map(({ cycle }) => cycle).join(", ")}`);
  element.replaceChildren(...parts);
}

// The last three minutes (two on a narrow screen), from the recorder's entries.
export function liveChart(element) {
  let changes = [];
  let inputs = [];
  let drawn = "";
  let width = 0;
  new ResizeObserver(([{ contentRect }]) => (width = contentRect.width)).observe(element);
  return {
    update(entries) {
      changes = entries.filter((entry, index) => entry.cycle !== entries[index - 1]?.cycle);
      inputs = entries.filter(({ control }) => control);
      drawn = "";
    },
    animate(nowMs) {
      const state = `${Math.floor(nowMs / 250)} ${width}`;
      if (state === drawn || !width) return;
      drawn = state;
      const spanMs = width < 500 ? 120_000 : 180_000;
      const fromMs = Math.max(nowMs - spanMs, 0);
      drawChart(element, { changes, inputs, fromMs, toMs: fromMs + spanMs, nowMs, width });
    },
  };
}

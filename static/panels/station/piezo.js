// The sensor bench: a piezo sensor's pulses, its amplifier's output, and the line that they raise.

import { setText, svg } from "../../js/dom.js";
import { SENSORS, listOf } from "./readings.js";

const [LEFT, RIGHT] = [8, 332];
// Each trace's zero line, and how far it may rise above that.
const ROWS = { sensor: 52, amplifier: 112, line: 158 };
const RISE = 34;

function traceOf(panel, leadMs) {
  if (!panel.trace) return null;
  const [startMs, peakMv, peakV, counts] = listOf(panel.trace).map(Number);
  const axles = listOf(panel.trace_axles).map(Number);
  const highs = listOf(panel.trace_highs).map((span) => span.split(" ").map(Number));
  const endMs = Math.max(startMs, ...axles, ...highs.map(([, until]) => until)) + leadMs;
  return { startMs, endMs, peakMv, peakV, counts, axles, highs };
}

function buildScope(picture, { sensor, supply_v: supplyV, logic_one_v: logicOneV }) {
  const paths = Object.fromEntries(Object.keys(ROWS).map((name) => [name, svg("path", { class: `wave ${name}` })]));
  const [scale, span] = [12, 174].map((y) => svg("text", { class: "end", x: RIGHT, y }));
  const oneY = ROWS.amplifier - (RISE * logicOneV) / supplyV;
  picture.replaceChildren(
    ...Object.values(ROWS).map((y) => svg("path", { class: "zero", d: `M${LEFT} ${y}H${RIGHT}` })),
    svg("path", { class: "threshold", d: `M${LEFT} ${oneY}H${RIGHT}` }),
    svg("text", { x: LEFT, y: 12 }, "Sensor"),
    svg("text", { x: LEFT, y: 72 }, `Amplifier, 0 to ${supplyV} V`),
    svg("text", { class: "end", x: RIGHT, y: 72 }, `dashes: logic 1, ${logicOneV} V`),
    svg("text", { x: LEFT, y: 132 }, `Line IR${SENSORS.indexOf(sensor)}`),
    scale,
    span,
    ...Object.values(paths),
  );
  return (trace, now) => {
    const fullMv = [2, 5, 10, 20, 50].find((mv) => mv >= (trace?.peakMv ?? 0)) ?? Math.ceil(trace.peakMv);
    setText(scale, `0 to ${fullMv} mV`);
    setText(span, trace ? `${((trace.endMs - trace.startMs) / 1000).toFixed(1)} s across` : "");
    if (!trace) return Object.values(paths).forEach((path) => path.removeAttribute("d"));
    const x = (ms) => LEFT + ((RIGHT - LEFT) * (Math.min(ms, now, trace.endMs) - trace.startMs)) / (trace.endMs - trace.startMs);
    const draw = (name, marks) => paths[name].setAttribute("d", `M${LEFT} ${ROWS[name]}${marks.join("")}H${x(now)}`);
    const pulses = (height) => trace.axles.filter((ms) => ms <= now).map((ms) => `H${x(ms) - 1}l1 ${-height}l1 ${height}`);
    draw("sensor", pulses((RISE * trace.peakMv) / fullMv));
    draw("amplifier", pulses((RISE * trace.peakV) / supplyV));
    draw("line", trace.highs.filter(([from]) => from <= now).map(([from, until]) => `H${x(from)}v-20H${x(until)}${until <= now ? "v20" : ""}`));
  };
}

export function buildPiezo(part, fitted, act) {
  const [amplifier, vehicle] = [part("amplifier"), part("vehicle")];
  const { gain, hold } = amplifier.elements;
  const show = buildScope(part("scope"), fitted);
  let [trace, drawnAt, setting] = [null, null, {}];
  const typed = () => ({ gain: gain.valueAsNumber, hold_s: hold.valueAsNumber });
  amplifier.addEventListener("submit", (event) => {
    event.preventDefault();
    act({ do: "set_amplifier", ...typed() });
  });
  vehicle.addEventListener("submit", (event) => {
    event.preventDefault();
    if (!amplifier.reportValidity()) return;
    // A test must be of the figures that the student can see, even if Set was forgotten.
    if (typed().gain !== setting.gain || typed().hold_s !== setting.hold_s) amplifier.requestSubmit();
    act({ do: "send_vehicle", vehicle: vehicle.elements.vehicle.value, speed_kmh: vehicle.elements.speed.valueAsNumber });
  });

  function reading(panel) {
    const set = `The gain is ${panel.gain}, and the hold time is ${panel.hold_s} s.`;
    if (!trace || panel.testing) return `${set} ${trace ? "The vehicle is passing." : "Send a vehicle to test it."}`;
    return `${set} The last test gave ${trace.peakMv.toFixed(2)} mV, ${trace.peakV.toFixed(2)} V and ${trace.counts} ${trace.counts === 1 ? "count" : "counts"}.`;
  }

  return {
    update(panel) {
      if (panel.gain !== setting.gain || panel.hold_s !== setting.hold_s) [gain.value, hold.value] = [panel.gain, panel.hold_s];
      setting = { gain: panel.gain, hold_s: panel.hold_s };
      [trace, drawnAt] = [traceOf(panel, fitted.lead_ms), null];
      setText(part("reading"), reading(panel));
    },
    animate(now) {
      const at = trace ? Math.min(Math.max(now, trace.startMs), trace.endMs) : 0;
      if (at !== drawnAt) show(trace, (drawnAt = at));
    },
  };
}

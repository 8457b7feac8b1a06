// The oscilloscope's controls: which head it is on, the test wheel, and that head's trimmers.

import { setText } from "../../js/dom.js";
import { buildCircuit } from "./circuit.js";
import { drawScreen } from "./screen.js";

// The probe goes by itself to whichever head has news, unless it was handled this recently.
const HOLD_MS = 15_000;
// A slider goes back to the equipment's value this long after it is let go, if that was refused.
const SETTLE_MS = 900;
const volts = (value) => `${value.toFixed(2)} V`;
const TRIMMERS = {
  alignment_mm: ["alignment", (value) => `${value > 0 ? "+" : ""}${value} mm`],
  lower_v: ["lower", volts],
  upper_v: ["upper", volts],
};

export function buildScope(element, drawing, act) {
  const part = (name) => element.querySelector(`[data-${name}]`);
  const showScreen = drawScreen(part("screen"), drawing.scope);
  const probes = [...element.querySelectorAll("[data-probe]")];
  const sliders = [...element.querySelectorAll("[type=range]")];
  const showCircuit = buildCircuit(element, drawing, (parts) => act({ do: "adjust", end, ...parts }));
  for (const trimmer of element.querySelectorAll("[data-trimmer]")) trimmer.hidden = !drawing.trimmers;
  let panel = null;
  let end = "a";
  let handledAt = -Infinity;
  let settlesAt = null;

  function label(slider) {
    const words = TRIMMERS[slider.name][1](slider.valueAsNumber);
    setText(slider.previousElementSibling, words);
    slider.setAttribute("aria-valuetext", words);
  }

  function show() {
    const of = (name) => panel[`${name}_${end}`];
    for (const probe of probes) probe.setAttribute("aria-pressed", probe.dataset.probe === end);
    for (const slider of settlesAt === null ? sliders : []) {
      slider.value = of(TRIMMERS[slider.name][0]);
      label(slider);
    }
    const traces = Array.from({ length: drawing.scope.wheels }, (_, age) => panel[`trace_${end}_${age}`]).filter(Boolean).reverse();
    const tested = of("test_lowest") !== null;
    setText(part("readout"), tested ? `Lowest ${volts(of("test_lowest"))} · centre ${volts(of("test_centre"))}` : `Level at rest ${volts(of("level"))}`);
    const ripple = of("ripple").split(" ").map(Number);
    showScreen({ name: end.toUpperCase(), traces, ripple, carrier: of("carrier"), level: of("level"), lower: of("lower"), upper: of("upper") });
    showCircuit(end, of, ripple);
  }

  for (const probe of probes) {
    probe.addEventListener("click", () => {
      [end, settlesAt] = [probe.dataset.probe, null];
      show();
    });
  }
  for (const slider of sliders) {
    [slider.min, slider.max] = drawing.limits[slider.name];
    slider.addEventListener("input", () => {
      settlesAt = Infinity;
      label(slider);
    });
    slider.addEventListener("change", () => act({ do: "adjust", end, [slider.name]: slider.valueAsNumber }));
    for (const letGo of ["change", "pointerup", "pointercancel"]) {
      slider.addEventListener(letGo, () => (settlesAt = performance.now() + SETTLE_MS));
    }
  }
  part("test").addEventListener("click", () => act({ do: "test_head", end }));
  part("fast").title = `Draw the test wheel over the head at ${drawing.scope.fast_kmh} km/h`;
  part("fast").addEventListener("click", () => act({ do: "test_head", end, speed_kmh: drawing.scope.fast_kmh }));
  for (const use of ["click", "input"]) element.addEventListener(use, () => (handledAt = performance.now()));

  return {
    update(latest, before) {
      panel = latest;
      const other = end === "a" ? "b" : "a";
      const hasNews = (at) => [`trace_${at}_0`, `trace_${at}_1`, `alignment_${at}`, `lower_${at}`, `upper_${at}`, `level_${at}`, `ripple_${at}`].some((name) => panel[name] !== before[name]);
      const isTyping = part("parts").querySelector(".unfitted, :focus");
      if (hasNews(other) && !hasNews(end) && !isTyping && performance.now() - handledAt > HOLD_MS) end = other;
      show();
    },
    settle() {
      if (settlesAt === null || performance.now() < settlesAt) return;
      settlesAt = null;
      show();
    },
  };
}

// One head's circuit: the parts that can be fitted, and two cycles of the carrier at each stage.

import { setText, svg } from "../../js/dom.js";
import { redrawing } from "./screen.js";

const HUMPS = 4;
const MARGIN = 6;

function plotCycles({ carrier, level, ripple }, { hump, peak_v }, width, height) {
  const count = HUMPS * hump.length;
  const x = (n) => (MARGIN + (n / count) * (width - 2 * MARGIN)).toFixed(1);
  const at = (shares, n) => shares[n % hump.length];
  const sign = (n) => (Math.floor(n / hump.length) % 2 ? -1 : 1);
  const topV = Math.max(peak_v, level);
  const rippleV = (Math.max(...ripple) - Math.min(...ripple)) * level;
  const stages = [
    ["carrier", "Carrier, two cycles", (n) => 0.5 + (sign(n) * at(hump, n) * carrier) / peak_v / 2, 0.5],
    ["count", `Rectified, peak ${level.toFixed(2)} V`, (n) => (at(hump, n) * level) / topV, 0],
    ["outer", `Smoothed, ripple ${rippleV.toFixed(2)} V`, (n) => (at(ripple, n) * level) / topV / 1.6, 0],
  ];
  return {
    label: `With no wheel. ${stages.map(([, words]) => words).join(". ")}.`,
    parts: stages.flatMap(([kind, words, share, zero], row) => {
      const [top, bottom] = [(row * height) / 3 + 18, ((row + 1) * height) / 3 - 3];
      const y = (part) => (bottom - part * (bottom - top)).toFixed(1);
      const points = Array.from({ length: count + 1 }, (_, n) => `${x(n)} ${y(share(n))}`);
      return [
        svg("path", { class: "grid", d: `M${x(0)} ${y(zero)}H${x(count)}` }),
        svg("text", { class: kind, x: MARGIN, y: top - 9 }, words),
        svg("path", { class: `trace ${kind}`, d: `M${points.join("L")}` }),
      ];
    }),
  };
}

// `fit` is given the parts that were changed. Returns a function that shows one head.
export function buildCircuit(element, drawing, fit) {
  const part = (name) => element.querySelector(`[data-${name}]`);
  const showCycles = redrawing(part("cycles"), (head, width, height) => plotCycles(head, drawing.scope, width, height));
  const fields = [...part("parts").querySelectorAll("input")];
  let [fitted, shownEnd] = [{}, null];
  const changed = () => fields.filter(({ name, valueAsNumber }) => valueAsNumber !== fitted[name]);
  const markChanged = () => fields.forEach((field) => field.classList.toggle("unfitted", changed().includes(field)));

  for (const field of fields) [field.min, field.max] = drawing.limits[field.name];
  part("parts").addEventListener("input", markChanged);
  part("parts").addEventListener("submit", (event) => {
    event.preventDefault();
    if (changed().length) fit(Object.fromEntries(changed().map(({ name, valueAsNumber }) => [name, valueAsNumber])));
  });

  return (end, of, ripple) => {
    // What the student has typed stays until that part changes, or the probe is moved.
    for (const field of fields) if (end !== shownEnd || of(field.name) !== fitted[field.name]) field.value = of(field.name);
    [fitted, shownEnd] = [Object.fromEntries(fields.map(({ name }) => [name, of(name)])), end];
    markChanged();
    setText(part("worked"), `Lower ${of("lower").toFixed(2)} V · upper ${of("upper").toFixed(2)} V`);
    showCycles({ carrier: of("carrier"), level: of("level"), ripple });
  };
}

// The speedometer and the brake-pipe gauge.

import { setText, svg } from "../../js/dom.js";

const SWEEP = 250;

function dial(element, { top, step, numberEvery, unit, name }) {
  const angle = (value) => (Math.min(value, top) / top - 0.5) * SWEEP;
  const scale = [];
  for (let tick = 0; tick * step <= top; tick++) {
    const value = tick * step;
    const numbered = value % numberEvery === 0;
    scale.push(svg("path", { class: numbered ? "tick major" : "tick", d: `M0 -86v${numbered ? 13 : 7}`, transform: `rotate(${angle(value)})` }));
    const radians = (angle(value) * Math.PI) / 180;
    if (numbered) scale.push(svg("text", { class: "figure", x: 57 * Math.sin(radians), y: 5 - 58 * Math.cos(radians) }, `${value}`));
  }
  const marker = svg("path", { class: "marker", d: "M0 -80l-8 -16h16z", visibility: "hidden" });
  const needle = svg("path", { class: "needle", d: "M-4 16L-1.2 -80h2.4L4 16z" });
  const reading = svg("text", { class: "reading", y: 59 });
  element.replaceChildren(
    svg("circle", { class: "bezel", r: 96 }),
    svg("circle", { class: "face", r: 89 }),
    ...scale,
    svg("text", { class: "units", y: 77 }, unit),
    reading,
    marker,
    needle,
    svg("circle", { class: "boss", r: 9 }),
  );
  return (value, text, marked) => {
    needle.setAttribute("transform", `rotate(${angle(value).toFixed(1)})`);
    marker.setAttribute("visibility", marked ? "visible" : "hidden");
    marker.setAttribute("transform", `rotate(${angle(marked ?? 0)})`);
    if (reading.textContent !== text) element.setAttribute("aria-label", name(text));
    setText(reading, text);
  };
}

export function drawDials(speedometer, pipe) {
  const speed = dial(speedometer, { top: 140, step: 5, numberEvery: 20, unit: "km/h", name: (text) => `Speed ${text} km/h` });
  const pressure = dial(pipe, { top: 6, step: 0.25, numberEvery: 1, unit: "BP bar", name: (text) => `Brake pipe ${text} bar` });
  return (kmh, limitKmh, bar) => {
    speed(kmh, kmh.toFixed(0), limitKmh);
    pressure(bar, bar.toFixed(1));
  };
}

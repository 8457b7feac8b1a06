// The whole section, to scale.

import { setText, svg } from "../../js/dom.js";

const MARGIN = 46;
const RAIL_Y = 27;

export function drawOverview(element, { length_m, crossing_m }) {
  const fixed = svg("g");
  const trains = svg("g");
  const siren = svg("text", { class: "siren-word", y: 45 });
  element.append(fixed, siren, trains);
  let width = 0;
  let placed = [];
  let panel = {};
  const x = (metres) => MARGIN + (metres / length_m) * (width - 2 * MARGIN);

  function layOut() {
    width = element.clientWidth;
    const every = [250, 500, 1000, 2000, 5000, 10000].find((m) => (m / length_m) * width > 85) ?? length_m;
    const posts = [...Array.from({ length: Math.round(length_m / every) }, (_, n) => n * every), length_m];
    fixed.replaceChildren(
      svg("path", { class: "road", d: `M${x(crossing_m)} ${RAIL_Y - 8}v15` }),
      svg("path", { class: "outside", d: `M${MARGIN - 16} ${RAIL_Y}H${width - MARGIN + 16}` }),
      svg("path", { class: "section", d: `M${x(0)} ${RAIL_Y}H${x(length_m)}` }),
      ...[0, length_m].map((m) => svg("circle", { class: "head", cx: x(m), cy: RAIL_Y, r: 4.5 })),
      svg("text", { class: "end", x: 16, y: RAIL_Y + 6 }, "A"),
      svg("text", { class: "end", x: width - 16, y: RAIL_Y + 6 }, "B"),
      ...posts
        .filter((m) => Math.abs(x(m) - x(crossing_m)) > 75)
        .map((m) => svg("text", { class: "post", x: x(m), y: 45 }, `${m / 1000} km`)),
    );
    siren.setAttribute("x", x(crossing_m));
    show(placed);
  }

  function show(consists) {
    placed = consists;
    if (!width) return;
    const within = (at) => Math.max(MARGIN - 16, Math.min(at, width - MARGIN + 16));
    const shown = consists.filter(({ low, high }) => high > 0 && low < length_m);
    while (trains.childElementCount > shown.length) trains.lastChild.remove();
    for (const [index, { name, low, high, way, state }] of shown.entries()) {
      const mark = trains.children[index] ?? trains.appendChild(svg("g", {}, svg("rect", { y: RAIL_Y - 5, height: 10, rx: 3 }), svg("text", { y: 15 })));
      const [from, to] = [within(x(low)), within(x(high))];
      mark.setAttribute("class", `marker ${state}`);
      mark.firstChild.setAttribute("x", Math.min(from, to - 8));
      mark.firstChild.setAttribute("width", Math.max(to - from, 8));
      mark.lastChild.setAttribute("x", (from + to) / 2);
      setText(mark.lastChild, { left: "Left behind", wrecked: "✕" }[state] ?? (way > 0 ? `${name} ▸` : `◂ ${name}`));
    }
    const where = shown.map(({ name, state, front }) => `${state === "left" ? "vehicles left" : name} at km ${Math.abs(front / 1000).toFixed(1)}`);
    const label = `The ${length_m / 1000} km section${where.length ? `: ${where.join(", ")}` : ""}. The siren is ${panel.siren ? "sounding" : "off"}.`;
    if (element.getAttribute("aria-label") !== label) element.setAttribute("aria-label", label);
  }

  new ResizeObserver(layOut).observe(element);
  return {
    show,
    update(latest) {
      panel = latest;
      element.classList.toggle("clear", panel.section === "clear");
      element.classList.toggle("sounding", panel.siren);
      setText(siren, panel.siren ? "SIREN SOUNDING" : "Crossing: siren off");
    },
  };
}

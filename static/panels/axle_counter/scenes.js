// Three close views: each end of the section, and one that follows a train between them.

import { setText, svg } from "../../js/dom.js";
import { drawVehicle } from "./stock.js";

const [WIDTH, HEIGHT] = [330, 112];
const [MAIN_Y, LOOP_Y] = [78, 102];
const SCALE = 2.3;
const SPAN_M = WIDTH / SCALE;
const [POINTS_M, LOOP_M] = [11, 44];
const MAST_M = 55;

const path = (name, d) => svg("path", { class: name, d });
const text = (name, x, y, words = "") => svg("text", { class: name, x, y }, words);
const loopY = (outside) => MAIN_Y + (LOOP_Y - MAIN_Y) * Math.max(0, Math.min((outside - POINTS_M) / (LOOP_M - POINTS_M), 1));
const track = (d) => [svg("path", { class: "sleepers", d, transform: "translate(0 3)" }), path("rail", d)];

function backdrop(element) {
  element.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  element.append(
    path("sky", `M0 0H${WIDTH}V60H0Z`),
    path("hills", `M0 52Q50 30 110 48T220 44T${WIDTH} 50V62H0Z`),
    path("ground", `M0 60H${WIDTH}V${HEIGHT}H0Z`),
  );
}

// Returns a function that draws what is in view, given the metre at the left-hand edge.
function stockLayer(element, length) {
  const [far, near] = [element.appendChild(svg("g")), element.appendChild(svg("g"))];
  let drawn = new Map();
  return (consists, left) => {
    const kept = new Map();
    for (const { key, vehicles, front, way, loop, lamp, state, low, high } of consists) {
      if (high < left || low > left + SPAN_M) continue;
      const y = (m) => (loop ? loopY(loop === "a" ? -m : m - length) : MAIN_Y);
      for (const [index, vehicle] of vehicles.entries()) {
        const at = front - way * vehicle.behind;
        if (Math.abs(at - left - SPAN_M / 2) > (SPAN_M + vehicle.length_m) / 2 + 2) continue;
        const hasLamp = lamp && index === vehicles.length - 1;
        const id = [key, index, vehicle.kind, hasLamp, way, loop].join();
        const shape = drawn.get(id) ?? (loop ? near : far).appendChild(drawVehicle(vehicle, SCALE, hasLamp, way));
        const reach = vehicle.length_m * 0.35;
        const [before, after] = [y(at - reach), y(at + reach)];
        const slant = (Math.atan2(after - before, 2 * reach * SCALE) * 180) / Math.PI;
        const pose = state === "wrecked" ? `rotate(${index % 2 ? 9 : -12})` : `skewY(${slant})`;
        shape.setAttribute("transform", `translate(${(at - left) * SCALE} ${(before + after) / 2 - 1}) ${pose}`);
        kept.set(id, shape);
      }
    }
    for (const [id, shape] of drawn) if (!kept.has(id)) shape.remove();
    drawn = kept;
  };
}

function drawEnd(element, end, { length_m, signal_m, sight_m }) {
  const name = end.toUpperCase();
  const left = end === "a" ? -sight_m : length_m + sight_m - SPAN_M;
  const x = (outside) => ((end === "a" ? -outside : length_m + outside) - left) * SCALE;
  const [outer, inner] = end === "a" ? ["start", "end"] : ["end", "start"];
  const aspect = text(`aspect ${outer}`, x(signal_m - 5), 25);
  const waiting = text(`note ${outer}`, x(sight_m - 3), 32);
  const signal = svg(
    "g",
    {},
    path("mast", `M${x(signal_m)} 40V${LOOP_Y - 6}`),
    svg("rect", { class: "hood", x: x(signal_m) - 8, y: 3, width: 16, height: 42, rx: 8 }),
    ...["green", "yellow", "red"].map((colour, n) => svg("circle", { class: `lens ${colour}`, cx: x(signal_m), cy: 11.5 + 12.5 * n, r: 5 })),
    aspect,
  );
  backdrop(element);
  element.append(
    text(`title ${outer}`, x(sight_m - 3), 16, `Station ${name}`),
    waiting,
    signal,
    ...track(`M0 ${MAIN_Y}H${WIDTH}`),
    ...track(`M${x(sight_m)} ${LOOP_Y}H${x(LOOP_M)}L${x(POINTS_M)} ${MAIN_Y}`),
    path("limit", `M${x(0)} 40V${MAIN_Y}`),
    ...[-5.5, 0.5].map((dx) => svg("rect", { class: "head", x: x(0) + dx, y: MAIN_Y + 1, width: 5, height: 10, rx: 1 })),
    text("note", x(0), MAIN_Y + 25, `Heads ${name}`),
    text(`note ${inner}`, x(sight_m - SPAN_M + 3), 16, end === "a" ? "Section →" : "← Section"),
  );
  const stock = stockLayer(element, length_m);
  return {
    show: (consists) => stock(consists, left),
    update(panel) {
      const [shows, train] = [panel[`signal_${end}`], panel[`waiting_${end}`]];
      signal.setAttribute("class", `signal shows-${shows}`);
      setText(aspect, shows.toUpperCase());
      setText(waiting, train && `${train} waits`);
      element.setAttribute("aria-label", `Signal ${name} shows ${shows}. ${train || "No train"} is waiting.`);
    },
  };
}

function drawMiddle(element, { length_m, crossing_m, sight_m }) {
  const masts = svg("g", {}, ...[0, 1, 2, 3].map((n) => path("wire-mast", `M${n * MAST_M * SCALE} ${MAIN_Y - 4}V40h9`)));
  const rails = svg("g", {}, ...track(`M0 ${MAIN_Y}H${2 * WIDTH}`));
  const crossing = svg(
    "g",
    { class: "crossing" },
    path("road", `M-8 60H8L24 ${HEIGHT}H-24Z`),
    path("road-line", `M0 ${MAIN_Y + 9}V${HEIGHT}`),
    path("mast", `M-26 ${MAIN_Y - 4}V30M26 ${MAIN_Y - 4}V34`),
    path("cross", "M-35 27l18 12m0 -12l-18 12"),
    path("horn", "M22 31h5l9 -5v16l-9 -5h-5Z"),
    path("waves", "M40 28q4 6 0 12M45 24q7 10 0 20M50 21q9 13 0 26"),
  );
  const caption = text("title", WIDTH / 2, 16);
  backdrop(element);
  element.append(masts, crossing, rails, caption);
  element.setAttribute("aria-label", "A close view of the section");
  const stock = stockLayer(element, length_m);
  const edge = SPAN_M - sight_m;
  return {
    show(consists) {
      const between = consists.filter(({ low, high }) => high > edge && low < length_m - edge);
      const wrecks = consists.filter(({ state }) => state === "wrecked");
      const impact = wrecks.length && { state: "wrecked", front: Math.max(...wrecks.map(({ low }) => low)), way: 0, length: 0 };
      const focus = impact || (between.findLast(({ state }) => state === "train") ?? between[0]);
      const wanted = focus ? focus.front - focus.way * Math.min(focus.length / 2, SPAN_M * 0.4) : crossing_m;
      const left = Math.max(edge, Math.min(wanted - SPAN_M / 2, length_m - edge - SPAN_M));
      const slide = `translate(${-(left % MAST_M) * SCALE})`;
      masts.setAttribute("transform", slide);
      rails.setAttribute("transform", slide);
      crossing.setAttribute("transform", `translate(${(crossing_m - left) * SCALE})`);
      const km = focus && `km ${Math.abs(focus.front / 1000).toFixed(1)}`;
      const words = focus && { left: `Left behind · ${km}`, wrecked: `Collision · ${km}`, train: `${focus.name} · ${km} · ${focus.kmh} km/h` }[focus.state];
      setText(caption, words ?? "Unmanned level crossing");
      stock(consists, left);
    },
    update: (panel) => crossing.classList.toggle("sounding", panel.siren),
  };
}

export function drawScenes(root, drawing) {
  const scene = (name) => root.querySelector(`[data-scene="${name}"]`);
  const scenes = [drawEnd(scene("a"), "a", drawing), drawMiddle(scene("middle"), drawing), drawEnd(scene("b"), "b", drawing)];
  return {
    show: (consists) => scenes.forEach((each) => each.show(consists)),
    update: (panel) => scenes.forEach((each) => each.update(panel)),
  };
}

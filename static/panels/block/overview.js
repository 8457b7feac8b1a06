// The whole line for a projector, with its train graph under it. Both have the same scale across.

import { clockText, setText, svg } from "../../js/dom.js";
import { POSITIONS } from "./neighbour.js";

const [LEFT, RIGHT] = [52, 985];
const LINE_Y = { down: 122, up: 150 };
const [GRAPH_TOP, GRAPH_BOTTOM] = [232, 532];
// The graph shows this much time, and moves on in steps of a quarter of it.
const SPAN_S = 720;
// Each signal's lever, its distance from the left of its box's diagram, and its line.
const SIGNALS = [[1, 170, "down"], [2, 300, "down"], [3, 860, "down"], [7, 440, "up"], [8, 1000, "up"], [9, 1130, "up"]];
const SHORT = { normal: "Normal", line_clear: "Clear", train_on_line: "On line" };
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export function drawOverview(picture, { boxes, sections, width_m, box_m }) {
  const lengthM = boxes.at(-1).left_m + width_m;
  const x = (metres) => LEFT + (Math.min(Math.max(metres, 0), lengthM) / lengthM) * (RIGHT - LEFT);
  const cabins = boxes.map((box, number) => drawBox(box, number, x, box_m));
  const between = sections.map((kind, number) => drawSection(kind, number, ...[number, number + 1].map((n) => x(boxes[n].left_m + box_m))));
  const [times, traces, trains] = [svg("g"), svg("g"), svg("g")];
  const graph = svg("svg", { y: GRAPH_TOP, width: 1000, height: GRAPH_BOTTOM - GRAPH_TOP }, times, traces);
  picture.append(
    svg("rect", { class: "paper", x: LEFT, y: GRAPH_TOP, width: RIGHT - LEFT, height: GRAPH_BOTTOM - GRAPH_TOP }),
    svg("text", { class: "caption", x: LEFT, y: GRAPH_TOP - 8 }, "Train graph"),
    ...Object.entries(LINE_Y).map(([way, y]) => svg("text", { class: "caption", x: 2, y: y + 5 }, way === "down" ? "Down" : "Up")),
    svg("path", { class: "rail", d: `M${LEFT} ${LINE_Y.down}H${RIGHT}` }),
    svg("path", { class: "rail", d: upLine(boxes, sections, x) }),
    ...[...cabins, ...between].map(({ element }) => element),
    graph,
    trains,
  );
  const y = (seconds) => ((seconds - fromS) / SPAN_S) * (GRAPH_BOTTOM - GRAPH_TOP);
  let [fromS, running, drawnAt] = [null, [], null];

  function drawTimes() {
    const minutes = Array.from({ length: SPAN_S / 60 }, (_, n) => fromS + n * 60).slice(1);
    times.replaceChildren(...minutes.flatMap((at) => [
      svg("path", { class: "grid", d: `M${LEFT} ${y(at)}H${RIGHT}` }),
      svg("text", { class: "minute", x: LEFT - 5, y: y(at) + 4 }, clockText(at * 1000)),
    ]));
  }

  return {
    help: "The computer works every box that has nobody in it. Choose a box on the left to work it yourself.",
    update(panel) {
      const states = [...cabins, ...between].map((each) => each.update(panel));
      picture.setAttribute("aria-label", `The whole line. ${states.join(" ")}`);
      running = panel.trains.split(",").filter(Boolean).map((name) => readTrain(name, panel));
      traces.replaceChildren(...running.flatMap((train) => [train.line, train.tag]));
      trains.replaceChildren(...running.filter((train) => train.motion).map((train) => train.marker));
      drawnAt = null;
    },
    animate(now) {
      now -= now % (stillness.matches ? 1000 : 100);
      if (now === drawnAt) return;
      drawnAt = now;
      const step = SPAN_S / 4;
      const from = Math.max(Math.floor(now / 1000 / step) - 3, 0) * step;
      if (from !== fromS) (fromS = from), drawTimes();
      for (const train of running) {
        const points = train.motion ? [...train.points, [now / 1000, placeAt(train.motion, now)]] : train.points;
        train.line.setAttribute("points", points.map(([at, metres]) => `${x(metres)},${y(at)}`).join(" "));
        const [at, metres] = points.at(-1);
        const nearEnd = Math.min(Math.max(x(metres), LEFT + 24), RIGHT - 24);
        train.tag.setAttribute("transform", `translate(${nearEnd} ${y(at) + 15})`);
        if (train.motion) train.marker.setAttribute("transform", `translate(${x(metres)} ${LINE_Y[train.way]})`);
      }
    },
  };
}

function readTrain(name, panel) {
  const points = panel[`trace_${name}`].split(" ").map((pair) => pair.split(",").map(Number));
  const [given, ...motion] = panel[`motion_${name}`].split(",");
  const way = given || (points.at(-1)[1] > points[0][1] ? "down" : "up");
  const body = svg("path", { d: way === "down" ? "M0 0l-8 -9h-38v18h38Z" : "M0 0l8 -9h38v18h-38Z" });
  return {
    way,
    points,
    motion: given ? [way === "down" ? 1 : -1, ...motion.map(Number)] : null,
    line: svg("polyline", { class: `trace ${way}` }),
    tag: svg("text", { class: "tag" }, name),
    marker: svg("g", { class: `marker ${way}` }, body, svg("text", { x: way === "down" ? -26 : 26, y: 4.5 }, name)),
  };
}

function placeAt([sign, sinceMs, atM, speed, accel], now) {
  let seconds = Math.max(now - sinceMs, 0) / 1000;
  if (accel < 0) seconds = Math.min(seconds, -speed / accel);
  return atM + sign * (speed * seconds + (accel * seconds * seconds) / 2);
}

// The up line joins the down line wherever a section is single.
function upLine(boxes, sections, x) {
  const turns = sections.flatMap((kind, n) => {
    const [from, to] = [x(boxes[n].left_m + 940), x(boxes[n + 1].left_m + 360)];
    return kind === "token" ? [`H${from - 8}L${from} ${LINE_Y.down}M${to} ${LINE_Y.down}L${to + 8} ${LINE_Y.up}`] : [];
  });
  return `M${LEFT} ${LINE_Y.up}${turns.join("")}H${RIGHT}`;
}

function drawBox({ name, left_m }, number, x, boxM) {
  const middle = x(left_m + boxM);
  const holder = svg("text", { class: "holder", x: middle, y: 40 });
  const signals = SIGNALS.map(([lever, atM, way]) => {
    const arm = svg("path", { d: "M0 -2.500h-12v5h12Z" });
    const turn = way === "up" ? "rotate(180)" : "";
    const post = svg("g", { transform: `translate(${x(left_m + atM)} ${LINE_Y[way]}) ${turn}` }, svg("path", { class: "pole", d: "M0 -10V-28" }), svg("g", { transform: "translate(0 -24)" }, arm));
    return { lever, arm, post };
  });
  const trees = Object.entries({ down: 380, up: 920 }).map(([way, atM]) =>
    [way, svg("g", { class: "tree", transform: `translate(${x(left_m + atM)} ${LINE_Y[way]}) scale(.6)` }, svg("path", { d: "M-14 -14L14 14M14 -14L-14 14" }))]);
  const cabin = svg("path", { class: "cabin", d: `M${middle - 13} 80v-20l13 -10l13 10v20ZM${middle - 8} 61h16v8h-16Z` });
  return {
    element: svg("g", {}, svg("text", { class: "box-name", x: middle, y: 22 }, name), holder, cabin,
      svg("path", { class: "upright", d: `M${middle} ${GRAPH_TOP}V${GRAPH_BOTTOM}` }), ...signals.map(({ post }) => post), ...trees.map(([, tree]) => tree)),
    update(panel) {
      const value = (key) => panel[`box_${number}_${key}`];
      const clear = value("clear").split(",").filter(Boolean).map(Number);
      setText(holder, value("holder"));
      cabin.classList.toggle("manned", value("holder") !== "computer");
      for (const { lever, arm } of signals) arm.setAttribute("class", `flag ${[1, 9].includes(lever) ? "yellow" : ""} ${clear.includes(lever) ? "off" : ""}`);
      for (const [way, tree] of trees) tree.classList.toggle("fallen", value("obstructed").split(",").includes(way));
      return `${name} is worked by the ${value("holder")}.`;
    },
  };
}

function drawSection(kind, number, from, to) {
  const middle = (from + to) / 2;
  const plates = Object.entries(kind === "token" ? { token: 66 } : { down: 66, up: 196 }).map(([key, y]) => {
    const text = svg("text", { y: 4.5 });
    return [key, text, svg("g", { transform: `translate(${middle} ${y})` }, svg("rect", { x: -34, y: -10, width: 68, height: 20, rx: 3 }), text)];
  });
  const bell = svg("text", { class: "ringing", x: middle, y: 48 });
  return {
    element: svg("g", {}, ...plates.map(([, , plate]) => plate), bell),
    update(panel) {
      const value = (key) => panel[`section_${number}_${key}`];
      setText(bell, value("bell"));
      return plates.map(([key, text, plate]) => {
        const words = value("dead") ? "Failed" : key === "token" ? `Token ${value(key)}` : SHORT[value(key)];
        plate.setAttribute("class", `plate-of-section ${value("dead") ? "dead" : value(key)}`);
        setText(text, words);
        return `Section ${number + 1}, ${key}: ${value("dead") ? words : POSITIONS[value(key)] ?? value(key)}.`;
      }).join(" ");
    },
  };
}

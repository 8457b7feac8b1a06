// The station diagram. Up trains run left to right on the upper line, down trains the other way.

import { setText, svg } from "../../js/dom.js";
import { SENSORS, lampsOf, listOf, spoken } from "./readings.js";
import { drawTrains } from "./trains.js";

const WIDTH = 1000;
// The running lines' distance from the middle, and the room above and below the platforms.
const MAIN = 20;
const MARGIN = 30;
const LEAST_HEIGHT = 196;

function layOut({ platforms, line }) {
  const pitch = platforms.length > 4 ? 34 : 42;
  const height = Math.max((platforms.length - 1) * pitch + 2 * MARGIN + 10, LEAST_HEIGHT);
  const middle = height / 2 + 4;
  const rows = new Map(platforms.map((name, row) => [name, middle + (row - (platforms.length - 1) / 2) * pitch]));
  const mainY = (direction) => middle + (direction === "up" ? -MAIN : MAIN);
  const scale = WIDTH / line.length;
  // Where a point so many metres along a train's way is drawn.
  const at = (direction, platform, metres) => {
    const fromEnd = Math.min(metres, line.length - metres);
    const [from, to] = [line.arrival_signal + 15, line.platform - 15];
    const through = Math.min(Math.max((fromEnd - from) / (to - from), 0), 1);
    const eased = through * through * (3 - 2 * through);
    const y = mainY(direction) + ((rows.get(platform) ?? mainY(direction)) - mainY(direction)) * eased;
    return [(direction === "up" ? metres : line.length - metres) * scale, y];
  };
  const path = (direction, platform, from, to) => {
    const points = [];
    for (let metres = from; metres < to; metres += 10) points.push(at(direction, platform, metres));
    return `M${[...points, at(direction, platform, to)].map((point) => point.map((n) => n.toFixed(1))).join("L")}`;
  };
  return { height, rows, mainY, scale, at, path };
}

function drawSignal(name, line, layout) {
  const [kind, direction] = name.split("_");
  const [x, y] = layout.at(direction, null, line[`${kind}_signal`]);
  const way = direction === "up" ? 1 : -1;
  const lamp = (colour, cx) => svg("circle", { class: `lamp ${colour}`, cx, cy: -30, r: 7.5 });
  const aspect = svg("text", { class: "aspect", x: x - way * 14, y: y - way * 55 + 5 });
  const element = svg(
    "g",
    { class: "signal" },
    svg(
      "g",
      { transform: `translate(${x} ${y}) scale(${way})` },
      svg("path", { class: "post", d: "M-46 -7V-30H-34" }),
      svg("rect", { class: "head", x: -36, y: -42, width: 44, height: 24, rx: 12 }),
      lamp("red", -24),
      lamp("green", -4),
    ),
    aspect,
  );
  const label = kind === "arrival" ? "Arrival" : "Departure";
  return {
    element,
    show(lamps) {
      element.dataset.lamps = lamps;
      setText(aspect, `${label}: ${lamps === "both" ? "both lit" : lamps}`);
    },
  };
}

function drawSensor(name, level, line, layout) {
  const [kind, direction] = name.split("_");
  const [x, y] = layout.at(direction, null, line[`${kind}_sensor`]);
  const way = direction === "up" ? 1 : -1;
  return svg(
    "g",
    { class: "sensor" },
    svg("path", { d: `M${x} ${y - way * 9}l-7 ${-way * 11}h14z` }),
    svg("text", { x, y: y - way * 31 + 5 }, `IR${level}`),
  );
}

function drawPlatform(name, line, layout) {
  const [left, y] = [line.platform * layout.scale, layout.rows.get(name)];
  const width = WIDTH - 2 * left;
  const note = svg("text", { class: "note", x: WIDTH / 2, y: y + 5 }, "✕ BLOCKED ✕");
  return svg(
    "g",
    { class: "platform" },
    svg("rect", { x: left, y: y - 24, width, height: 13, rx: 2 }),
    svg("path", { class: "edge", d: `M${left} ${y - 11}h${width}` }),
    svg("text", { class: "number", x: WIDTH / 2, y: y - 13.5 }, `PLATFORM ${name}`),
    note,
  );
}

export function drawDiagram(holder, drawing) {
  const { line, platforms } = drawing;
  const layout = layOut(drawing);
  const picture = holder.querySelector("svg");
  const track = ["up", "down"].flatMap((way) => platforms.map((name) => layout.path(way, name, 0, line.length)));
  const signals = SENSORS.map((name) => drawSignal(name, line, layout));
  const sensors = SENSORS.map((name, level) => drawSensor(name, level, line, layout));
  const faces = new Map(platforms.map((name) => [name, drawPlatform(name, line, layout)]));
  const routes = SENSORS.map(() => svg("path", { class: "route" }));
  const trains = drawTrains(drawing, layout);
  const [upY, downY] = [layout.mainY("up"), layout.mainY("down")];
  const title = drawing.name.length > 30 ? `${drawing.name.slice(0, 29)}…` : drawing.name;
  picture.setAttribute("viewBox", `0 0 ${WIDTH} ${layout.height}`);
  holder.classList.toggle("tall", layout.height > 260);
  picture.replaceChildren(
    svg("text", { class: "title", x: 10, y: 19 }, title.toUpperCase()),
    svg("text", { class: "working", x: WIDTH - 10, y: 19 }, drawing.mode === "manual" ? "WORKED BY HAND" : "AUTOMATIC"),
    svg("text", { class: "way start", x: 6, y: upY - 11 }, "Up ▶"),
    svg("text", { class: "way end", x: WIDTH - 6, y: downY + 22 }, "◀ Down"),
    svg("path", { class: "ballast", d: track.join("") }),
    svg("path", { class: "track", d: track.join("") }),
    ...routes,
    ...faces.values(),
    ...sensors,
    ...signals.map((signal) => signal.element),
    trains.element,
  );
  holder.scrollTo((holder.scrollWidth - holder.clientWidth) / 2, (holder.scrollHeight - holder.clientHeight) / 2);

  function routeOf(name, panel, rows) {
    const [kind, direction] = name.split("_");
    if (panel[`signal_${name}`] !== "green") return "";
    if (kind === "arrival") {
      const platform = panel[`points_${direction}`];
      return platform ? layout.path(direction, platform, line.arrival_signal, line.platform) : "";
    }
    const number = panel[`out_${direction}`];
    const platform = platforms.find((each) => panel[`platform_${each}`] === number) ?? rows.find((row) => row.number === number)?.platform;
    return number && platform ? layout.path(direction, platform, line.length - line.platform, line.departure_signal) : "";
  }

  return {
    update(panel, rows) {
      SENSORS.forEach((name, level) => {
        signals[level].show(lampsOf(panel, level));
        sensors[level].classList.toggle("on", Boolean((panel.lines >> level) & 1));
        routes[level].setAttribute("d", routeOf(name, panel, rows));
      });
      const blocked = listOf(panel.blocked);
      for (const [name, face] of faces) face.classList.toggle("blocked", blocked.includes(name));
      trains.update(panel, rows);
      const said = [
        ...SENSORS.map((name) => `${spoken(name)} signal ${panel[`signal_${name}`]}`),
        ...blocked.map((name) => `platform ${name} blocked`),
      ];
      picture.setAttribute("aria-label", `${drawing.name}: ${said.join(", ")}. The train board says where each train is.`);
    },
    animate: trains.animate,
  };
}

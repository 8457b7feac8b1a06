// The station diagram. Up trains run left to right on the upper line, down trains the other way.

import { setText, svg } from "../../js/dom.js";
import { SENSORS, lampsOf, listOf, spoken } from "./readings.js";
import { drawTrains } from "./trains.js";

const WIDTH = 1000;
// The running lines' distance from the middle, and the room above and below the platforms.
const MAIN = 26;
const MARGIN = 30;
const LEAST_HEIGHT = 232;

function layOut({ platforms, line }) {
  const pitch = platforms.length > 4 ? 40 : 52;
  const height = Math.max((platforms.length - 1) * pitch + 2 * MARGIN + 10, LEAST_HEIGHT);
  const middle = height / 2 + 7;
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
  // Each head stands on the side of its post that is away from the points.
  const side = kind === "arrival" ? way : -way;
  const lamp = (colour, cx) => svg("circle", { class: `lamp ${colour}`, cx, cy: -34, r: 9 });
  const aspect = svg("text", { class: "aspect", x: x - side * 42, y: y - way * 61 + 5 });
  const element = svg(
    "g",
    { class: "signal" },
    svg(
      "g",
      { transform: `translate(${x} ${y}) scale(${side} ${way})` },
      svg("path", { class: "post", d: "M0 -7V-34H-12" }),
      svg("rect", { class: "head", x: -64, y: -48, width: 54, height: 28, rx: 14 }),
      lamp("red", -25),
      lamp("green", -49),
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
    svg("rect", { x: left, y: y - 27, width, height: 15, rx: 2 }),
    svg("path", { class: "edge", d: `M${left} ${y - 12}h${width}` }),
    svg("text", { class: "number", x: WIDTH / 2, y: y - 15.5 }, `PLATFORM ${name}`),
    ...[left + 10, left + width - 10].flatMap((x) =>
      name.length > 2 ? [] : [svg("circle", { cx: x, cy: y, r: 10 }), svg("text", { class: "plate", x, y: y + 4 }, name)],
    ),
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
  holder.classList.toggle("tall", layout.height > 280);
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
  // Where it has to scroll, the platforms matter most.
  const centre = () => holder.scrollTo((holder.scrollWidth - holder.clientWidth) / 2, (holder.scrollHeight - holder.clientHeight) / 2);
  new ResizeObserver(centre).observe(picture);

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

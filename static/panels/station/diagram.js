// The station diagram. Up trains run left to right on the upper line, down trains the other way.

import { setText, svg } from "../../js/dom.js";
import { panAndZoom } from "../../js/pan_zoom.js";
import { SENSORS, lampsOf, listOf, spoken } from "./readings.js";
import { drawTrains } from "./trains.js";

// On a narrow screen the line is drawn shorter, so that the words and lamps keep their size.
const [WIDE, NARROW, NARROW_BELOW_PX] = [1000, 440, 560];
// The running lines' distance from the middle, and the room above and below the platforms.
const MAIN = 26;
const MARGIN = 30;
const LEAST_HEIGHT = 232;

function layOut({ platforms, line }, width) {
  const pitch = platforms.length > 4 ? 40 : 52;
  const heading = width === NARROW ? 24 : 0;
  const height = Math.max((platforms.length - 1) * pitch + 2 * MARGIN + 10, LEAST_HEIGHT) + heading;
  const middle = (height + heading) / 2 + 7;
  const rows = new Map(platforms.map((name, row) => [name, middle + (row - (platforms.length - 1) / 2) * pitch]));
  const mainY = (direction) => middle + (direction === "up" ? -MAIN : MAIN);
  const scale = width / line.length;
  // Where a point so many metres along a train's way is drawn.
  const at = (direction, platform, metres) => {
    const fromEnd = Math.min(metres, line.length - metres);
    // A replay that was saved without the ends of the points has them just inside these marks.
    const [from, to] = line.points ?? [line.arrival_signal + 15, line.platform - 15];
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
  return { width, height, rows, mainY, scale, at, path };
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
    show(lamps, isLampTest) {
      element.dataset.lamps = lamps;
      setText(aspect, isLampTest ? "Lamp test" : `${label}: ${lamps === "both" ? "both lit" : lamps}`);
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
  const [width, centre] = [layout.width - 2 * left, layout.width / 2];
  const note = svg("text", { class: "note", x: centre, y: y + 5 }, layout.width === WIDE ? "✕ BLOCKED ✕" : "BLOCKED");
  return svg(
    "g",
    { class: "platform" },
    svg("rect", { x: left, y: y - 27, width, height: 15, rx: 2 }),
    svg("path", { class: "edge", d: `M${left} ${y - 12}h${width}` }),
    svg("text", { class: "number", x: centre, y: y - 15.5 }, `${layout.width === WIDE ? "PLATFORM" : "PLAT"} ${name}`),
    ...[left + 10, left + width - 10].flatMap((x) =>
      name.length > 2 || layout.width === NARROW ? [] : [svg("circle", { cx: x, cy: y, r: 10 }), svg("text", { class: "plate", x, y: y + 4 }, name)],
    ),
    note,
  );
}

export function drawDiagram(holder, drawing) {
  const { line, platforms } = drawing;
  const layout = layOut(drawing, holder.clientWidth && holder.clientWidth < NARROW_BELOW_PX ? NARROW : WIDE);
  const { width, height } = layout;
  const picture = holder.querySelector("svg");
  const track = ["up", "down"].flatMap((way) => platforms.map((name) => layout.path(way, name, 0, line.length)));
  const signals = SENSORS.map((name) => drawSignal(name, line, layout));
  const sensors = SENSORS.map((name, level) => drawSensor(name, level, line, layout));
  const faces = new Map(platforms.map((name) => [name, drawPlatform(name, line, layout)]));
  const routes = SENSORS.map(() => svg("path", { class: "route" }));
  const trains = drawTrains(drawing, layout);
  const [upY, downY] = [layout.mainY("up"), layout.mainY("down")];
  const longest = width === WIDE ? 30 : 22;
  const title = drawing.name.length > longest ? `${drawing.name.slice(0, longest - 1)}…` : drawing.name;
  const lampTest = svg(
    "g",
    { class: "lamp-test", transform: `translate(${width / 2} ${height / 2})` },
    svg("rect", { x: -130, y: -22, width: 260, height: 44, rx: 5 }),
    svg("text", { class: "what", y: -4 }, "LAMP TEST"),
    svg("text", { y: 14 }, "Every lamp is lit. This is not a fault."),
  );
  picture.setAttribute("viewBox", `0 0 ${width} ${height}`);
  holder.classList.toggle("tall", layout.height > 280);
  picture.replaceChildren(
    svg("text", { class: "title", x: 10, y: 19 }, title.toUpperCase()),
    svg("text", { class: "working", x: width - 10, y: 19 }, drawing.mode === "manual" ? "WORKED BY HAND" : "AUTOMATIC"),
    svg("text", { class: "way start", x: 6, y: upY - (width === WIDE ? 11 : 45) }, "Up ▶"),
    svg("text", { class: "way end", x: width - 6, y: downY + (width === WIDE ? 22 : 56) }, "◀ Down"),
    svg("path", { class: "ballast", d: track.join("") }),
    svg("path", { class: "track", d: track.join("") }),
    ...routes,
    ...faces.values(),
    ...sensors,
    ...signals.map((signal) => signal.element),
    trains.element,
    lampTest,
  );
  // With many platforms it is the height that limits the size, and so makes it start zoomed in.
  const unit = Math.min(picture.clientHeight / height / (picture.clientWidth / width), 1) || 1;
  panAndZoom(holder, [picture], { bounds: { left: 0, top: 0, width, height }, unit });

  function routeOf(name, panel, rows) {
    const [kind, direction] = name.split("_");
    const ends = kind === "arrival" ? [line.arrival_signal, line.platform] : [line.length - line.platform, line.departure_signal];
    if (panel[`route_${name}`]) return layout.path(direction, panel[`route_${name}`], ...ends);
    // In automatic mode, a route that no train has yet taken is what the PC intends.
    if (panel[`signal_${name}`] !== "green") return "";
    if (kind === "arrival") {
      const platform = panel[`points_${direction}`];
      return platform ? layout.path(direction, platform, ...ends) : "";
    }
    const number = panel[`out_${direction}`];
    const platform = platforms.find((each) => panel[`platform_${each}`] === number) ?? rows.find((row) => row.number === number)?.platform;
    return number && platform ? layout.path(direction, platform, ...ends) : "";
  }

  return {
    update(panel, rows) {
      const isLampTest = panel.latch === 0;
      lampTest.classList.toggle("on", isLampTest);
      SENSORS.forEach((name, level) => {
        signals[level].show(lampsOf(panel, level), isLampTest);
        routes[level].classList.toggle("locked", panel[`lock_${name}`] === "approach_locked");
        sensors[level].classList.toggle("on", Boolean((panel.lines >> level) & 1));
        routes[level].setAttribute("d", routeOf(name, panel, rows));
      });
      const blocked = listOf(panel.blocked);
      for (const [name, face] of faces) face.classList.toggle("blocked", blocked.includes(name));
      trains.update(panel, rows);
      const said = [
        ...SENSORS.map((name) => `${spoken(name)} signal ${panel[`signal_${name}`]}`),
        ...SENSORS.filter((name) => panel[`lock_${name}`] === "approach_locked").map((name) => `${spoken(name)} route still locked`),
        ...(isLampTest ? ["lamp test"] : []),
        ...blocked.map((name) => `platform ${name} blocked`),
      ];
      picture.setAttribute("aria-label", `${drawing.name}: ${said.join(", ")}. The train board says where each train is.`);
    },
    animate: trains.animate,
  };
}

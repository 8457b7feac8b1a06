// The field as it really is: blades, aspects, wagons and moving trains.

import { setText, svg } from "../../js/dom.js";
import { along, facesRight, pathOf, placed } from "./geometry.js";
import { setState } from "./mimic.js";
import { circuitPlaces } from "./places.js";

const LETTERS = { stop: "R", approach: "Y", clear: "G", restricting: "C", dark: "✕" };

export function drawField(view, plan) {
  const { unit } = plan;
  view.style.setProperty("--unit", unit);
  const seen = plan.pieces.filter((piece) => !piece.hidden);
  for (const { left, top, width, height } of plan.platforms) view.append(svg("rect", { class: "platform", x: left, y: top, width, height }));
  view.append(svg("path", { class: "ballast", d: seen.map((piece) => pathOf(piece.points)).join("") }));
  view.append(svg("path", { class: "rail", d: seen.filter((piece) => !piece.key).map((piece) => pathOf(piece.points)).join("") }));
  const blades = seen.filter((piece) => piece.key).map((piece) => [piece, svg("path", { class: "blade", d: pathOf(piece.points) })]);
  view.append(...blades.map(([, path]) => path));
  for (const { name, at } of plan.ends) view.append(svg("text", { transform: placed(at, unit), y: -12 }, name));
  const heads = plan.signals.map(({ id, name, at, angle }) => {
    const way = facesRight(angle) ? 1 : -1;
    const letter = svg("text", { class: "letter", x: way * 14, y: way * 19 + 4.5 });
    const head = svg("g", { class: "head", transform: placed(at, unit) },
      svg("path", { d: `M0 ${way * 8}V${way * 19}h${way * 6}` }), svg("circle", { cx: way * 14, cy: way * 19, r: 9.5 }), letter,
      svg("text", { x: -way * (4.5 * name.length + 6), y: way * 19 + 5 }, name));
    view.append(head);
    return { id, head, letter };
  });
  const layer = view.appendChild(svg("g"));
  const trains = new Map();

  const places = new Map(circuitPlaces(plan));
  const wagons = view.appendChild(svg("g"));
  const plainLabel = view.getAttribute("aria-label");

  function updateWagons(panel) {
    const circuits = Object.keys(panel).filter((name) => name.startsWith("field_wagon_")).map((name) => name.slice("field_wagon_".length));
    const label = [plainLabel, ...circuits.map((circuit) => `A wagon stands on track ${circuit}`)].join(". ");
    if (label === view.getAttribute("aria-label")) return;
    view.setAttribute("aria-label", label);
    wagons.replaceChildren(...circuits.map((circuit) => svg("g", { class: "wagon", transform: placed(places.get(circuit), unit) },
      svg("rect", { x: -28, y: -9, width: 56, height: 18, rx: 2 }), svg("text", { y: 4.5 }, "Wagon"))));
  }

  function updateTrains(panel) {
    for (const [name, { group }] of trains) {
      if (name in panel) continue;
      group.remove();
      trains.delete(name);
    }
    for (const name of Object.keys(panel).filter((each) => each.startsWith("train_"))) {
      if (!trains.has(name)) {
        const [body, nose, label] = [svg("path"), svg("circle", { r: 4 * unit }), svg("text", { y: -11 }, name.slice("train_".length))];
        trains.set(name, { body, nose, label, group: layer.appendChild(svg("g", { class: "train" }, body, nose, label)) });
      }
      const train = trains.get(name);
      if (train.text !== panel[name]) Object.assign(train, { text: panel[name], ...JSON.parse(panel[name]) });
    }
  }

  return {
    update(panel) {
      for (const [piece, path] of blades) {
        const lie = panel[`field_switch_${piece.key}`];
        setState(path, "data-lies", lie === "moving" ? lie : lie === piece.lie);
      }
      for (const { id, head, letter } of heads) {
        setState(head, "data-shows", panel[`field_signal_${id}`]);
        setText(letter, LETTERS[panel[`field_signal_${id}`]]);
      }
      updateWagons(panel);
      updateTrains(panel);
    },
    animate(now) {
      for (const train of trains.values()) {
        const points = outline(plan.pieces, train, headAt(train.phases, now));
        setState(train.group, "visibility", points.length ? "visible" : "hidden");
        if (!points.length) continue;
        setState(train.body, "d", pathOf(points));
        setState(train.nose, "transform", placed(points.at(-1), 1));
        setState(train.label, "transform", placed(along(points, 0.5).at, unit));
      }
    },
  };
}

function headAt(phases, now) {
  const [startMs, metres, speed, acceleration] = phases.findLast(([start]) => start <= now) ?? phases[0];
  const seconds = Math.max(now - startMs, 0) / 1000;
  return metres + speed * seconds + (acceleration * seconds * seconds) / 2;
}

// The line from a train's tail to its head.
function outline(pieces, { legs, start_m, length_m }, headM) {
  const points = [];
  let fromM = start_m;
  for (const [index, forward] of legs) {
    const piece = pieces[index];
    const [first, last] = [headM - length_m, headM].map((metres) => Math.min(Math.max((metres - fromM) / piece.length_m, 0), 1));
    fromM += piece.length_m;
    if (last <= first) continue;
    const line = forward ? piece.points : [...piece.points].reverse();
    const [tail, head] = [along(line, first), along(line, last)];
    points.push(tail.at, ...line.slice(tail.index + 1, head.index + 1), head.at);
  }
  return points;
}

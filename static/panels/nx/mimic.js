// The black mimic. It shows only what the code line has reported.

import { setText, svg } from "../../js/dom.js";
import { facesRight, lengthsOf, pathOf, placed } from "./geometry.js";
import { circuitPlaces, insulatedJoints, platePlaces } from "./places.js";

const SIGNAL_SAYS = { stop: "at stop", clear: "clear", call_on: "showing a call-on", time: "at stop, time release running", dark: "lamp out", stale: "stale" };
const SIGNAL_TAGS = { call_on: "CALL", time: "TIME", dark: "LAMP", stale: "?" };
const SWITCH_TAGS = { normal: "N", reversed: "R", out: "–", stale: "?" };

export function setState(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
}

export function drawMimic(view, plan, desk) {
  const { unit } = plan;
  view.style.setProperty("--unit", unit);
  const lamps = [];
  const [ground, lights, marks] = [svg("g", { "aria-hidden": true }), svg("g", { class: "lights", "aria-hidden": true }), svg("g")];
  view.append(ground, lights, marks);

  for (const { left, top, width, height } of plan.platforms) ground.append(svg("rect", { class: "platform", x: left, y: top, width, height }));
  for (const { text, at } of plan.labels) ground.append(svg("text", { class: "place", transform: placed(at, unit), y: 5 }, text));
  for (const piece of plan.pieces) lamps.push(trackLamp(piece, unit, ground, lights));
  for (const at of insulatedJoints(plan.pieces)) marks.append(svg("path", { class: "joint", d: "M0 -6V6", transform: placed(at, unit) }));
  for (const [circuit, at] of circuitPlaces(plan)) {
    if (circuit.length <= 3) ground.append(svg("text", { class: "circuit", transform: placed(at, unit), y: -10 }, circuit));
  }
  for (const [key, at] of platePlaces(plan)) lamps.push(switchLamp(key.id, at, unit, marks));
  for (const signal of plan.signals) lamps.push(signalMark(signal, unit, marks, desk));
  for (const end of plan.ends) lamps.push(endMark(end, unit, marks, desk));
  return { update: (panel) => lamps.forEach((lamp) => lamp(panel)) };
}

function trackLamp(piece, unit, ground, lights) {
  const d = pathOf(piece.points);
  const rail = svg("path", { class: piece.hidden ? "link" : "rail", d });
  // A whole number of route lamps to each piece, ten units of `pathLength` apiece.
  const pathLength = 10 * Math.max(Math.round(lengthsOf(piece.points).reduce((sum, length) => sum + length) / unit / 14), 1);
  const light = svg("path", { class: "light", d, pathLength, "data-circuit": piece.circuit });
  ground.append(rail);
  if (!piece.hidden) lights.append(light);
  const needs = Object.entries(piece.needs);
  return (panel) => {
    const track = panel[`track_${piece.circuit}`];
    const isOverlap = track === "clear" && piece.overlaps?.some((signal) => panel[`overlap_${signal}`] === "held");
    const state = isOverlap ? "overlap" : track;
    // A switch that is not indicated might lie either way, so both of its legs light.
    const isOnTheWay = needs.every(([key, lie]) => panel[`switch_${key}`] !== (lie === "normal" ? "reversed" : "normal"));
    setState(light, "data-shows", state === "stale" || isOnTheWay ? state : "clear");
    if (piece.key) setState(rail, "data-lies", panel[`switch_${piece.key}`] === piece.lie);
  };
}

function switchLamp(id, at, unit, marks) {
  const width = 7 * id.length + 20;
  const lie = svg("tspan", { class: "lie", dx: 3 });
  const mark = svg("g", { class: "switch", role: "img", transform: placed(at, unit) },
    svg("rect", { x: -width / 2, y: -8, width, height: 16, rx: 3 }), svg("text", { y: 4.3 }, id, lie),
    svg("text", { class: "tag-text flank", y: 20 }, "FLANK"));
  marks.append(mark);
  return (panel) => {
    const [state, key, collar] = [panel[`switch_${id}`], panel[`key_${id}`], panel[`collar_key_${id}`]];
    setText(lie, SWITCH_TAGS[state]);
    setState(mark, "data-shows", state);
    setState(mark, "data-keyed", key !== "centre");
    setState(mark, "data-collar", collar);
    const isFlank = panel[`flank_${id}`] === "guarding";
    setState(mark, "data-flank", isFlank);
    const said = (state === "out" ? "not detected" : state) + (isFlank ? ", held for a flank" : "");
    setState(mark, "aria-label", `Switch ${id}, ${said}${key === "centre" ? "" : ", keyed"}${collar ? ", collared" : ""}`);
  };
}

function pressable(element, press) {
  element.setAttribute("role", "button");
  element.addEventListener("click", press);
  element.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    if (!event.repeat) press();
  });
  return element;
}

function exitButton({ id, name }, x, turned, desk) {
  const button = svg("g", { class: "exit", "data-exit": id, transform: `${turned} translate(${x} 0)` },
    svg("rect", { class: "reach", x: -12, y: -16, width: 23, height: 32 }),
    svg("rect", { class: "halo", x: -11, y: -11, width: 22, height: 22, rx: 5 }),
    svg("rect", { class: "cap", x: -7, y: -7, width: 14, height: 14, rx: 2.5 }),
    svg("path", { class: "arrow", d: "M-3 -4L4 0L-3 4Z" }),
    svg("path", { class: "collar", d: "M-11 -11H11V11H-11ZM-11 11L11 -11" }));
  pressable(button, () => desk.pressExit(id));
  const update = (panel) => {
    const [lit, collar] = [desk.isLit(id), panel[`collar_button_${id}`]];
    setState(button, "data-lit", lit);
    setState(button, "data-collar", collar);
    setState(button, "tabindex", lit ? 0 : -1);
    setState(button, "aria-label", `Exit ${name}${lit ? ", available" : ""}${collar ? ", collared" : ""}`);
  };
  return { button, update };
}

// The description of the trains heading for a place. It grows away from `x`.
function description(id, x, y, leftwards) {
  const [box, text] = [svg("rect", { y: y - 8.5, height: 17, rx: 2 }), svg("text", { y: y + 4.5 })];
  const group = svg("g", { class: "description" }, box, text);
  const update = (panel) => {
    const trains = panel[`berth_${id}`] ?? "";
    const width = 8 * trains.length + 8;
    setState(group, "visibility", trains ? "visible" : "hidden");
    setText(text, trains);
    setState(box, "width", width);
    setState(box, "x", leftwards ? x - width : x);
    setState(text, "x", leftwards ? x - width / 2 : x + width / 2);
  };
  return { group, update };
}

function signalMark(signal, unit, marks, desk) {
  const { id, name, at, angle } = signal;
  const rightwards = facesRight(angle);
  const [way, turned] = [rightwards ? 1 : -1, `rotate(${angle})`];
  const knob = svg("g", { class: "knob", tabindex: 0, "data-knob": id },
    svg("circle", { class: "reach", r: 16 }), svg("circle", { class: "halo", r: 15 }),
    svg("circle", { class: "rim", r: 11.5 }), svg("circle", { class: "lens", r: 8.5 }),
    svg("path", { class: "bar", d: "M0 -5V5", transform: turned }),
    svg("path", { class: "arrow", d: "M-4 -5.5L6.5 0L-4 5.5Z", transform: turned }),
    svg("path", { class: "point", d: "M12.5 -6L20 0L12.5 6Z", transform: turned }),
    svg("path", { class: "collar", d: "M-14 0a14 14 0 1 0 28 0a14 14 0 1 0 -28 0M-10 10L10 -10" }));
  pressable(knob, () => desk.pressKnob(id));
  knob.addEventListener("contextmenu", (event) => {
    event.preventDefault();
    desk.pressKnob(id, "cancel");
  });
  knob.addEventListener("keydown", ({ key }) => ["Delete", "Backspace"].includes(key) && desk.pressKnob(id, "cancel"));
  const exit = exitButton(signal, -24, turned, desk);
  const berth = description(id, -way * (4 * name.length + 6), way * 21.5, rightwards);
  const tag = svg("text", { class: "tag-text", y: rightwards ? -17 : 25 });
  const label = svg("text", { class: "name", y: rightwards ? 27 : -18, "aria-hidden": true }, name);
  marks.append(svg("g", { transform: placed(at, unit) }, exit.button, knob, label, tag, berth.group));
  return (panel) => {
    const [state, call, collar] = [panel[`signal_${id}`], panel[`knob_${id}`], panel[`collar_button_${id}`]];
    const pressed = desk.pressed() === id;
    setState(knob, "data-shows", state);
    setState(knob, "data-call", call);
    setState(knob, "data-collar", collar);
    setState(knob, "aria-pressed", pressed);
    const notes = [SIGNAL_SAYS[state], { set: "route called", fleeted: "fleeted" }[call], collar && "collared", panel[`overlap_${id}`] === "held" && "overlap held"];
    setState(knob, "aria-label", `Entrance ${name}, ${notes.filter(Boolean).join(", ")}`);
    setText(tag, SIGNAL_TAGS[state] ?? (call === "fleeted" ? "FLEET" : call === "set" && state === "stop" ? "SET" : ""));
    exit.update(panel);
    berth.update(panel);
  };
}

function endMark(end, unit, marks, desk) {
  const { id, name, at, angle, buffer } = end;
  const rightwards = facesRight(angle);
  const turned = `rotate(${angle})`;
  const exit = exitButton(end, buffer ? -12 : 0, turned, desk);
  const berth = description(id, rightwards ? -4 * name.length - 6 : 4 * name.length + 6, -21.5, rightwards);
  const label = svg("text", { class: "name end", y: -17, "aria-hidden": true }, name);
  const mark = svg("g", { transform: placed(at, unit) }, exit.button, label, berth.group);
  if (buffer) mark.prepend(svg("path", { class: "buffer", d: "M2 -10V10", transform: turned }));
  marks.append(mark);
  return (panel) => {
    exit.update(panel);
    berth.update(panel);
  };
}

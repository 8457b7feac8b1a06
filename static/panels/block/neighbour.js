// The part of the shelf for one neighbour: a block instrument or a token instrument, and a bell.

import { setText, svg } from "../../js/dom.js";
import { buildBell } from "./bell.js";

export const POSITIONS = { normal: "Normal", line_clear: "Line Clear", train_on_line: "Train on Line" };
const TOKEN = { in: "Tokens in", released: "Released", free: "Token free", in_hand: "Token in hand", out: "Token out" };

export function buildNeighbour(root, side, drawing, act) {
  const name = drawing.neighbours[side];
  const element = root.querySelector("[data-end-template]").content.firstElementChild.cloneNode(true);
  const hasToken = drawing.sections[side] === "token";
  element.querySelector(hasToken ? "[data-instrument]" : "[data-token]").remove();
  element.classList.add(side);
  element.setAttribute("aria-label", name);
  element.querySelector(".keys").setAttribute("aria-label", `Instrument for ${name}`);
  // One stop on the tour is enough for two things that are alike.
  if (side === "right" && "left" in drawing.sections) {
    const alike = (drawing.sections.left === "token") === hasToken ? "[data-tour]" : ".bell";
    for (const each of element.querySelectorAll(alike)) delete each.dataset.tour;
  }
  for (const button of element.querySelectorAll("[data-do]")) button.addEventListener("click", () => act({ do: button.dataset.do, side }));
  root.querySelector(`[data-end="${side}"]`).replaceWith(element);
  const bell = buildBell(root, element.querySelector(".bell"), side, name, drawing.codes, act);
  const show = (hasToken ? tokenInstrument : blockInstrument)(element, side, name, drawing, act);
  return {
    update(panel, before, audible) {
      const of = (values) => (key) => values[`${side}_${key}`];
      show(of(panel));
      bell.update(of(panel), of(before), audible);
    },
  };
}

function blockInstrument(element, side, name, drawing, act) {
  const [picture, axles, release] = ["svg", "[data-axles]", "[data-do=wind_release]"].map((each) => element.querySelector(each));
  const dials = Object.entries({ out: `TO ${name}`, in: `FROM ${name}` }).map(([way, title]) => {
    const dial = element.querySelector(`[data-dial=${way}]`);
    dial.append(...drawDial(title.toUpperCase()));
    return [way, dial];
  });
  const buttons = [...element.querySelectorAll(".keys [value]")];
  for (const button of buttons) button.addEventListener("click", () => act({ do: "turn", side, to: button.value }));
  release.hidden = !drawing.has_welwyn;
  axles.hidden = drawing.sections[side] !== "axle_counter";
  return (value) => {
    for (const [way, dial] of dials) dial.dataset.shows = value(`needle_${way}`);
    picture.dataset.handle = value("handle");
    picture.setAttribute("aria-label", `To ${name}: ${POSITIONS[value("needle_out")]}. From ${name}: ${POSITIONS[value("needle_in")]}.`);
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === value("handle"));
    setText(release, value("winding") ? "Running…" : "Wind release");
    setText(axles, `Axles: ${value("axles") ?? "?"}`);
  };
}

// The needle's pivot is the origin.
function drawDial(title) {
  const words = (x, y, ...lines) => lines.map((line, row) => svg("text", { class: "on-sector", x, y: y + row * 8 }, line));
  return [
    svg("rect", { class: "brass", x: -51, y: -53, width: 102, height: 62, rx: 3 }),
    svg("rect", { class: "face", x: -49, y: -51, width: 98, height: 58, rx: 2 }),
    svg("path", { class: "on-line", d: "M-4 0L-18 -37Q-38 -34 -47 -24V-3Z" }),
    svg("path", { class: "clear", d: "M4 0L18 -37Q38 -34 47 -24V-3Z" }),
    ...words(-30, -16, "TRAIN", "ON LINE"),
    ...words(30, -16, "LINE", "CLEAR"),
    svg("text", { class: "smallest", y: -32 }, "NORMAL"),
    svg("text", { class: title.length > 16 ? "smallest" : "tiny", y: -42 }, title),
    svg("path", { class: "needle", d: "M-2.4 4L0 -35L2.4 4Z" }),
    svg("circle", { class: "brass", r: 3 }),
  ];
}

function tokenInstrument(element, side, name, drawing) {
  const picture = element.querySelector("svg");
  setText(element.querySelector("[data-maker]"), `${drawing.token_maker} token`.toUpperCase());
  return (value) => {
    picture.dataset.token = value("token");
    picture.setAttribute("aria-label", `Token instrument for ${name}: ${TOKEN[value("token")]}.`);
    setText(element.querySelector("[data-token-state]"), TOKEN[value("token")]);
  };
}

// The box diagram: track, points and signals. Its units are metres.

import { setText, svg } from "../../js/dom.js";
import { pointAlong, Trains } from "./trains.js";

const BLADE_M = 26;
const same = (one, other) => one[0] === other[0] && one[1] === other[1];
const at = ([x, y]) => ({ transform: `translate(${x} ${y})` });

export function drawDiagram(holder, { name, plan }) {
  const picture = holder.querySelector("svg");
  const tracks = Object.fromEntries(plan.tracks.map((track) => [track.name, track]));
  const corners = plan.tracks.flatMap(({ start, end }) => [start, end]);
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const [left, top] = [Math.min(...xs), Math.min(...ys) - 98];
  const [width, height] = [Math.max(...xs) - left, Math.max(...ys) + 42 - top];
  picture.setAttribute("viewBox", `${left} ${top} ${width} ${height}`);

  const expected = svg("text", { class: "expected", x: left + 12, y: top + height - 14 });
  const turnouts = plan.turnouts.map((turnout) => drawTurnout(turnout, tracks));
  const signals = plan.signals.map((signal) => drawSignal(signal, tracks[signal.track]));
  const trains = new Trains(tracks);
  picture.replaceChildren(
    svg("text", { class: "title", x: left + width * 0.64, y: top + 26 }, name.toUpperCase()),
    ...plan.platforms.map(([[x, y], [right, bottom]]) => svg("rect", { class: "platform", x, y, width: right - x, height: bottom - y })),
    ...plan.labels.map(([text, [x, y]]) => svg("text", { class: "label", x, y }, text)),
    ...plan.ends.map(({ name, at: [x, y], entry }) =>
      svg("text", { class: `end ${entry ? "entry" : "exit"}`, x: x + (entry ? 10 : -10), y: y + 30 }, entry ? `From ${name} →` : `To ${name} →`)),
    ...plan.tracks.flatMap((track) => drawTrack(track, plan, corners)),
    ...[...turnouts, ...signals].map(({ element }) => element),
    trains.element,
    expected,
  );
  holder.hidden = false;

  return {
    update(panel) {
      const states = [...signals, ...turnouts].map((each) => each.update(panel));
      picture.setAttribute("aria-label", `Box diagram. ${[...new Set(states)].join(". ")}.`);
      setText(expected, panel.expected ? `Approaching: ${panel.expected}` : "");
      trains.update(panel);
    },
    animate: (now) => trains.animate(now),
  };
}

// A point on a track, so far from one of its ends.
function inFrom(end, track, metres) {
  return pointAlong(same(end, track.start) ? [track.start, track.end] : [track.end, track.start], metres);
}

function drawTrack(track, plan, corners) {
  // The last few metres before a turnout belong to its blades.
  const [from, to] = [track.start, track.end].map((end) =>
    plan.turnouts.some((each) => same(each.at, end) && each.toe !== track.name) ? inFrom(end, track, BLADE_M) : end);
  const isLoose = (end) => corners.filter((each) => same(each, end)).length === 1 && !plan.ends.some((each) => same(each.at, end));
  const buffers = [track.start, track.end].filter(isLoose).map(([x, y]) => svg("path", { class: "buffers", d: `M${x} ${y - 10}v20` }));
  return [svg("path", { class: "track", d: `M${from}L${to}` }), ...buffers];
}

function drawTurnout(turnout, tracks) {
  const tip = Object.fromEntries(["normal", "reversed"].map((lie) => [lie, inFrom(turnout.at, tracks[turnout[lie]], BLADE_M)]));
  tip.moving = [0, 1].map((axis) => (tip.normal[axis] + tip.reversed[axis]) / 2);
  const blade = svg("path", { class: "track blade" });
  const [x, y] = turnout.at;
  const label = svg("text", { class: "lever-number", x, y: tip.reversed[1] > y ? y - 14 : y + 28 }, `${turnout.lever}`);
  const ghost = svg("path", { class: "unset", d: `M${tip.normal}L${turnout.at}L${tip.reversed}` });
  const element = svg("g", {}, ghost, blade, label);
  return {
    element,
    update(panel) {
      const lie = panel[`points_${turnout.lever}`];
      element.setAttribute("class", `turnout ${lie}`);
      blade.setAttribute("d", `M${turnout.at}L${tip[lie]}`);
      return `Points ${turnout.lever} ${lie}`;
    },
  };
}

function semaphore(kind) {
  const blade = kind === "distant" ? "M0 -6H-42L-35 0L-42 6H0Z" : "M0 -6H-42V6H0Z";
  const stripe = kind === "distant" ? "M-35 -6L-28 0L-35 6H-29L-22 0L-29 -6Z" : "M-34 -6H-27V6H-34Z";
  return [
    svg("path", { class: "post", d: "M-2.5 -8V-58L0 -66L2.5 -58V-8Z" }),
    svg("g", at([0, -50]),
      svg("g", { class: "arm" }, svg("path", { class: "blade", d: blade }), svg("path", { class: "stripe", d: stripe })),
      svg("circle", { class: "lamp", cx: 11, r: 6.5 })),
  ];
}

function disc(side) {
  return [
    svg("path", { class: "post", d: `M-2 ${side * 7}h4v${side * 12}h-4Z` }),
    svg("g", at([0, side * 30]),
      svg("circle", { class: "disc", r: 13 }),
      svg("g", { class: "arm" }, svg("rect", { class: "blade", x: -12.3, y: -4, width: 24.6, height: 8 }))),
  ];
}

function drawSignal({ lever, kind, at_m, forward }, track) {
  const rightwards = forward === track.end[0] > track.start[0];
  // A signal stands on its driver's left.
  const side = rightwards ? -1 : 1;
  const isDisc = kind === "shunt";
  const place = isDisc ? { x: side * 34, y: side * 30 + 6 } : { x: 24, y: -16 };
  const label = svg("text", { class: "lever-number", ...place }, rightwards ? `${lever}▸` : `◂${lever}`);
  const element = svg("g", at(pointAlong([track.start, track.end], at_m)), ...(isDisc ? disc(side) : semaphore(kind)), label);
  return {
    element,
    update(panel) {
      const aspect = panel[`signal_${lever}`];
      element.setAttribute("class", `signal ${kind} ${aspect} ${panel[`lamp_${lever}`] ? "" : "dark"}`);
      return `Signal ${lever} at ${aspect}`;
    },
  };
}

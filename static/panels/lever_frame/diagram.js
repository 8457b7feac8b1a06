// The box diagram: track, points and signals. Its units are metres.

import { setText, svg } from "../../js/dom.js";
import { panAndZoom } from "../../js/pan_zoom.js";
import { pointAlong, Trains } from "./trains.js";

const BLADE_M = 26;
const DOLL_M = 62;
const STAR = `M${Array.from({ length: 20 }, (_, n) => [Math.sin, Math.cos].map((axis) => axis((n * Math.PI) / 10) * (n % 2 ? 19 : 38))).join("L")}Z`;
const same = (one, other) => one[0] === other[0] && one[1] === other[1];
const at = ([x, y]) => ({ transform: `translate(${x} ${y})` });

export function drawDiagram(holder, { name, plan }) {
  const picture = holder.querySelector("svg");
  const tracks = Object.fromEntries(plan.tracks.map((track) => [track.name, track]));
  const corners = plan.tracks.flatMap(({ start, end }) => [start, end]);
  const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
  const [left, right] = [Math.min(...xs), Math.max(...xs)];
  const dense = right - left > 1100;
  const size = dense ? 0.86 : 1;
  const hasRightDoll = ({ track, at_m }) => plan.signals.some((each) => each.track === track && each.at_m === at_m && each.doll > 0);
  const signals = plan.signals.map((signal) => drawSignal(signal, tracks[signal.track], size, hasRightDoll(signal)));
  const reach = signals.map((signal) => signal.reach);
  const top = Math.min(Math.min(...ys) - 30, plan.title_at[1] - 26, ...reach);
  const bottom = Math.max(Math.max(...ys) + 42, plan.title_at[1] + 14, ...reach);
  const busy = plan.signals.length > 5 || plan.ends.length > 2;
  holder.classList.toggle("dense", dense);
  holder.classList.toggle("busy", busy);

  const expected = holder.querySelector(".expected");
  const turnouts = plan.turnouts.map((turnout) => drawTurnout(turnout, tracks));
  const crossings = plan.crossings.map((crossing) => drawCrossing(crossing, tracks));
  const lit = svg("path", { class: "lit-route" });
  const accident = svg("path", { class: "accident", d: STAR });
  const trains = new Trains(tracks);
  picture.replaceChildren(
    svg("text", { class: "title", x: plan.title_at[0], y: plan.title_at[1] }, name.toUpperCase().slice(0, 24)),
    ...plan.platforms.map(([[x, y], [toX, toY]]) => svg("rect", { class: "platform", x, y, width: toX - x, height: toY - y })),
    ...plan.labels.map(([text, [x, y]]) => svg("text", { class: "label", x, y }, text)),
    ...plan.ends.map((end) => drawEnd(end, end.at[0] === left)),
    ...crossings.map(({ road }) => road),
    lit,
    ...plan.tracks.flatMap((track) => drawTrack(track, plan, corners)),
    ...[...crossings, ...turnouts, ...signals].map(({ element }) => element),
    accident,
    trains.element,
  );
  holder.hidden = false;
  // On a phone a busy diagram opens zoomed in. A simple one has larger text, and is seen whole.
  panAndZoom(holder, [picture], { bounds: { left, top, width: right - left, height: bottom - top }, unit: busy ? 1.1 : 2 });

  return {
    update(panel) {
      const states = [...signals, ...turnouts, ...crossings].map((each) => each.update(panel));
      picture.setAttribute("aria-label", `Box diagram. ${[...new Set(states)].join(". ")}.`);
      setText(expected, panel.expected ? `Approaching: ${panel.expected}` : "");
      lit.setAttribute("d", panel.lit_routes ?? "");
      accident.setAttribute("transform", panel.accident_at ? `translate(${panel.accident_at})` : "scale(0)");
      trains.update(panel);
    },
    animate: (now) => trains.animate(now),
  };
}

function drawEnd({ name, at: [x, y], entry, single_line }, onLeft) {
  const words = single_line ? name : `${entry ? "From" : "To"} ${name}`;
  const arrowed = single_line ? `${words} ⇄` : entry === onLeft ? `${words} →` : `← ${words}`;
  return svg("text", { class: `end ${onLeft ? "left" : "right"}`, x: x + (onLeft ? 8 : -8), y: y - 9 }, arrowed);
}

// The gates stand across the railway until their lever is reversed, and then across the road.
function drawCrossing({ gates, lock, x, tracks: names }, tracks) {
  const ys = names.map((name) => tracks[name].start[1]);
  const [top, bottom] = [Math.min(...ys) - 16, Math.max(...ys) + 16];
  const road = svg("rect", { class: "road", x: x - 17, y: top - 44, width: 34, height: bottom - top + 88 });
  const [gate, bars] = ["gate", "gate bars"].map((name) => svg("path", { class: name }));
  const label = svg("text", { class: "lever-number", x, y: bottom + 64 });
  return {
    road,
    element: svg("g", {}, gate, bars, label),
    update(panel) {
      const [shut, locked] = [gates, lock].map((lever) => panel[`lever_${lever}`] === "reversed");
      const lines = shut ? `M${x - 20} ${top}h40M${x - 20} ${bottom}h40` : `M${x - 20} ${top}V${bottom}M${x + 20} ${top}V${bottom}`;
      for (const each of [gate, bars]) each.setAttribute("d", lines);
      setText(label, `${gates} · ${lock}${locked ? " locked" : ""}`);
      return `Gates ${gates} ${shut ? "shut against" : "open to"} the road${locked ? " and locked" : ""}`;
    },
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
  // A facing point lock is drawn as a bar at the toe, solid while it is bolted.
  const side = tip.reversed[1] > y ? -1 : 1;
  if (turnout.lock) {
    element.append(
      svg("rect", { class: "bolt", x: x - 46, y: y + side * 9 - 3.5, width: 28, height: 7 }),
      svg("text", { class: "lever-number lock", x: x - 34, y: side < 0 ? y - 17 : y + 31 }, `${turnout.lock}`),
    );
    label.setAttribute("y", side < 0 ? y - 17 : y + 31);
  }
  return {
    element,
    update(panel) {
      const lie = panel[`points_${turnout.lever}`];
      const bolted = panel[`lever_${turnout.lock}`] === "reversed";
      element.setAttribute("class", `turnout ${lie} ${bolted ? "bolted" : ""}`);
      blade.setAttribute("d", `M${turnout.at}L${tip[lie]}`);
      return `Points ${turnout.lever} ${lie}${bolted ? " and bolted" : ""}`;
    },
  };
}

// An arm for a diverging route stands on a lower post, bracketed to that side of the main one.
function semaphore(kind, doll) {
  const [x, height] = [doll * DOLL_M, doll ? 42 : 50];
  const post = doll ? `M${x - 2.5} -20V-50L${x} -58L${x + 2.5} -50V-20ZM0 -23H${x}v4H0Z` : "M-2.5 -8V-58L0 -66L2.5 -58V-8Z";
  const blade = kind === "distant" ? "M0 -6H-42L-35 0L-42 6H0Z" : "M0 -6H-42V6H0Z";
  const stripe = kind === "distant" ? "M-35 -6L-28 0L-35 6H-29L-22 0L-29 -6Z" : "M-34 -6H-27V6H-34Z";
  return [
    svg("path", { class: "post", d: post }),
    svg("g", at([x, -height]),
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

function drawSignal({ lever, kind, at_m, forward, doll }, track, size, bracketed) {
  const rightwards = forward === track.end[0] > track.start[0];
  // A signal stands on its driver's left, with its foot towards its own line.
  const side = rightwards ? -1 : 1;
  const isDisc = kind === "shunt";
  const beside = doll ? doll * (DOLL_M + 24) : bracketed ? -26 : 28;
  const [x, y] = isDisc ? [side * 38, side * 30] : [-side * beside, side * 21];
  const label = svg("text", { class: "lever-number", x: x * size, y: y * size + 6 }, rightwards ? `${lever}▸` : `◂${lever}`);
  const turn = isDisc || rightwards ? "" : "rotate(180)";
  const body = svg("g", { transform: `${turn} scale(${size})` }, ...(isDisc ? disc(side) : semaphore(kind, doll)));
  const foot = pointAlong([track.start, track.end], at_m);
  const element = svg("g", at(foot), body, label);
  return {
    element,
    reach: foot[1] + side * (isDisc ? 50 : 88) * size,
    update(panel) {
      const aspect = panel[`signal_${lever}`];
      element.setAttribute("class", `signal ${kind} ${aspect} ${panel[`lamp_${lever}`] ? "" : "dark"}`);
      return `Signal ${lever} at ${aspect}`;
    },
  };
}

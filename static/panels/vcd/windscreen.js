// The view through the windscreen. Distance is foreshortened, so that a signal can be read far off.

import { LINESIDE } from "./lineside.js";

const EYE_M = 2.7;
const NEAREST_M = -9;
const FARTHEST_M = 1500;
const HORIZON = 0.5;
const TRACKS_M = [0, 4.6];
const PLATFORM_M = 260;
const FRAME_MS = 25;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

const depth = (away) => (away < 0 ? 15 + away : 15 + 22 * (Math.sqrt(1 + away / 11) - 1));
// The same scatter of trees on every visit.
const scatter = (index) => Math.abs(Math.sin(index * 127.1) * 43758.5) % 1;

function* every(spacing, metres, reach) {
  for (let index = Math.ceil((metres + NEAREST_M) / spacing); index * spacing < metres + reach; index++) {
    yield [index, index * spacing];
  }
}

function thingsInView(drawing, panel, metres) {
  const things = [];
  const add = (at_m, side, draw, detail) => things.push({ away: at_m - metres, side, draw, detail });
  for (const [, at] of every(70, metres, 900)) add(at, 7.6, drawing.profile === "electric" ? LINESIDE.mast : LINESIDE.pole);
  for (const [index, at] of every(22, metres, 900)) {
    add(at, (index % 2 ? 1 : -1) * (17 + 70 * scatter(index) ** 2), LINESIDE.tree, scatter(index + 0.5));
  }
  for (const { at_m, kmh } of drawing.limits) add(at_m, -3, LINESIDE.limit, kmh);
  for (const at_m of drawing.whistle_boards_m) add(at_m, -3, LINESIDE.whistle);
  for (const { at_m, name } of drawing.signals) {
    if (name === panel.signal) add(at_m, -2.7, LINESIDE.signal, { name, aspect: panel.aspect });
  }
  for (const { at_m, name } of drawing.stations) {
    add(at_m, -2.6, LINESIDE.stop);
    for (const at of [at_m - 110, at_m + 15]) add(at, -14, LINESIDE.building);
    for (const at of [at_m - PLATFORM_M + 20, at_m + 35]) add(at, -8.5, LINESIDE.nameBoard, name);
  }
  if (drawing.end_m) add(drawing.end_m, -3, LINESIDE.end);
  return things.filter(({ away }) => away > NEAREST_M && away < FARTHEST_M).sort((a, b) => b.away - a.away);
}

function paint(pen, width, height, drawing, panel, metres) {
  const horizon = height * HORIZON;
  const focal = height * 2.75;
  const point = (side, up, away) => [width / 2 + (side * focal) / depth(away), horizon + ((EYE_M - up) * focal) / depth(away)];
  const fill = (colour, points) => {
    pen.fillStyle = colour;
    pen.beginPath();
    for (const [x, y] of points) pen.lineTo(x, y);
    pen.fill();
  };
  const strip = (colour, left, right, near = NEAREST_M, far = 1e6, up = 0) =>
    fill(colour, [point(left, up, near), point(right, up, near), point(right, up, far), point(left, up, far)]);
  const wash = (top, bottom, from, to) => {
    const gradient = pen.createLinearGradient(0, top, 0, bottom);
    gradient.addColorStop(0, from);
    gradient.addColorStop(1, to);
    pen.fillStyle = gradient;
    pen.fillRect(0, top, width, bottom - top);
  };

  wash(0, horizon + 1, "#5b9bd8", "#e6f0f2");
  for (const [colour, tall, phase] of [["#a9c0cc", 0.17, 1], ["#8cab9f", 0.09, 4]]) {
    const ridge = Array.from({ length: 81 }, (_, step) => {
      const rise = 0.55 + 0.3 * Math.sin(step / 7 + phase) + 0.15 * Math.sin(step / 2.3 + 2 * phase);
      return [(step * width) / 80, horizon - height * tall * rise];
    });
    fill(colour, [[0, horizon + 1], ...ridge, [width, horizon + 1]]);
  }
  wash(horizon, height, "#b4c583", "#5f8a3c");
  strip("#a59877", -3.3, 8);
  strip("#8b8780", -2.3, 6.9);
  for (const centre of TRACKS_M) {
    for (const [, at] of every(1.6, metres, 150)) {
      const away = at - metres;
      pen.globalAlpha = Math.min(1.3 - away / 115, 1);
      strip("#c4bfb3", centre - 1.35, centre + 1.35, away, away + 0.6);
    }
    pen.globalAlpha = 1;
    for (const rail of [centre - 0.84, centre + 0.84]) {
      strip("#4a382c", rail - 0.08, rail + 0.08);
      strip("#eef1f3", rail - 0.035, rail + 0.035, NEAREST_M, 1e6, 0.08);
    }
  }
  for (const { at_m, within_m } of drawing.stations) {
    const near = Math.max(at_m - Math.max(PLATFORM_M, within_m) - metres, NEAREST_M);
    const far = at_m + within_m - metres;
    if (far < NEAREST_M || near > FARTHEST_M) continue;
    fill("#8d4c38", [point(-11, 0, near), point(-1.8, 0, near), point(-1.8, 0, far), point(-1.8, 0.85, far), point(-11, 0.85, near)]);
    strip("#d8d1c2", -11, -1.8, near, far, 0.85);
    strip("#f2c81e", -2.3, -2.1, near, far, 0.85);
  }
  for (const { away, side, draw, detail } of thingsInView(drawing, panel, metres)) {
    // Signals and boards shrink more slowly than scenery, and stand out from the track to match.
    const boost = Math.abs(side) <= 3 ? 1 + depth(away) / 90 : 1;
    const scale = (boost * focal) / depth(away);
    pen.save();
    pen.translate(...point(side * boost, 0, away));
    pen.scale(scale, scale);
    draw(pen, detail);
    pen.restore();
  }
  if (drawing.profile === "electric") for (const centre of TRACKS_M) strip("#3c4448", centre - 0.015, centre + 0.015, NEAREST_M, 1e6, 5.5);
}

export function drawWindscreen(canvas, drawing) {
  const pen = canvas.getContext("2d");
  let size = null;
  let drawn = "";
  let paintedAt = 0;
  new ResizeObserver(([{ contentRect }]) => {
    size = contentRect;
    [canvas.width, canvas.height] = [size.width * devicePixelRatio, size.height * devicePixelRatio];
    [drawn, paintedAt] = ["", -Infinity];
  }).observe(canvas);

  return ({ metres }, panel) => {
    const state = `${metres} ${panel.signal} ${panel.aspect}`;
    // With reduced motion the view is a series of stills.
    const frameMs = stillness.matches ? 2000 : FRAME_MS;
    if (!size?.width || state === drawn || performance.now() - paintedAt < frameMs) return;
    [drawn, paintedAt] = [state, performance.now()];
    pen.setTransform(canvas.width / size.width, 0, 0, canvas.height / size.height, 0, 0);
    paint(pen, size.width, size.height, drawing, panel, metres);
  };
}

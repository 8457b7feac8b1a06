// Trains on the diagram. The server sends position, speed and acceleration; they are moved here.

import { svg } from "../../js/dom.js";

const VEHICLE_M = 18;
const FIELDS = ["name", "kind", "length_m", "engine_leads", "wrecked", "path", "since_ms", "head_m", "speed_mps", "accel_mps2"];
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

// The point so far along a line of corners, carried straight on past either end.
export function pointAlong(corners, metres) {
  for (let index = 1; ; index++) {
    const [[x, y], [toX, toY]] = [corners[index - 1], corners[index]];
    const length = Math.hypot(toX - x, toY - y);
    if (metres <= length || index === corners.length - 1) {
      return [x + ((toX - x) * metres) / length, y + ((toY - y) * metres) / length];
    }
    metres -= length;
  }
}

export class Trains {
  element = svg("g");
  #trains = [];

  constructor(tracks) {
    this.tracks = tracks;
  }

  update(panel) {
    this.#trains = panel.trains.split(",").filter(Boolean).map((number) =>
      this.#build(Object.fromEntries(FIELDS.map((field) => [field, panel[`train_${number}_${field}`]]))));
    this.element.replaceChildren(...this.#trains.map((train) => train.element));
  }

  animate(now) {
    if (stillness.matches) now -= now % 1000;
    for (const train of this.#trains) {
      let seconds = Math.max(now - train.since_ms, 0) / 1000;
      if (train.accel_mps2 < 0) seconds = Math.min(seconds, -train.speed_mps / train.accel_mps2);
      const head = train.head_m + train.speed_mps * seconds + (train.accel_mps2 * seconds * seconds) / 2;
      if (head !== train.drawnAt) this.#place(train, head);
    }
  }

  #build(train) {
    const ways = train.path.split(",").map((way) => {
      const { start, end } = this.tracks[way.slice(0, -1)];
      return way.endsWith("+") ? [start, end] : [end, start];
    });
    const count = Math.round(train.length_m / VEHICLE_M);
    const vehicles = Array.from({ length: count }, (_, index) => {
      const isEngine = index === (train.engine_leads ? 0 : count - 1);
      return svg("rect", { class: isEngine ? "engine" : "vehicle", x: -8.3, y: -7, width: 16.6, height: 14, rx: 2.5 });
    });
    const label = svg("text", { class: "train-name" }, train.wrecked && train.name ? `✕ ${train.name}` : train.name);
    const element = svg("g", { class: `train ${train.kind} ${train.wrecked ? "wrecked" : ""}` }, ...vehicles, label);
    return { ...train, corners: [ways[0][0], ...ways.map((way) => way[1])], vehicles, label, element };
  }

  #place(train, head) {
    train.drawnAt = head;
    train.vehicles.forEach((vehicle, index) => {
      const [[x, y], [backX, backY]] = [3, VEHICLE_M - 3].map((back) => pointAlong(train.corners, head - index * VEHICLE_M - back));
      const askew = train.wrecked ? (index % 2 ? 24 : -19) : 0;
      const degrees = (Math.atan2(y - backY, x - backX) * 180) / Math.PI + askew;
      vehicle.setAttribute("transform", `translate(${(x + backX) / 2} ${(y + backY) / 2}) rotate(${degrees})`);
    });
    const [x, y] = pointAlong(train.corners, head - train.length_m / 2);
    train.label.setAttribute("x", x);
    train.label.setAttribute("y", y - 12);
  }
}

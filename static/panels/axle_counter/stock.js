// Where the vehicles are, and what each looks like from the side.

import { svg } from "../../js/dom.js";

export function readConsists(panel, drawing) {
  return Object.keys(panel)
    .filter((name) => name.startsWith("consist_"))
    .map((key) => {
      const consist = JSON.parse(panel[key]);
      let length = 0;
      const vehicles = [...consist.vehicles].map((code) => {
        const vehicle = drawing.vehicles[code];
        length += vehicle.length_m;
        return { ...vehicle, behind: length - vehicle.length_m / 2 };
      });
      return { ...consist, key, vehicles, length };
    });
}

// Adds `front`, `low` and `high`, in metres from A, and `kmh`.
export function whereNow(consist, now) {
  const [since, from, speed, accel] = consist.motion;
  const elapsed = Math.max(now - since, 0) / 1000;
  const seconds = accel < 0 ? Math.min(elapsed, speed / -accel) : elapsed;
  const front = consist.way * (from + speed * seconds + (accel * seconds * seconds) / 2);
  const rear = front - consist.way * consist.length;
  const kmh = Math.round((speed + accel * seconds) * 3.6);
  return { ...consist, front, low: Math.min(front, rear), high: Math.max(front, rear), kmh };
}

const box = (name, x, y, width, height, rx = 0) => svg("rect", { class: name, x, y, width, height, rx });
const path = (name, d) => svg("path", { class: name, d });

const engine = (h) => [
  path("pantograph", "M2 -21l7 -3l-6 -4m-3 0h7"),
  path("body", `M${-h} -5V-14L${3 - h} -21H${h - 3}L${h} -14V-5Z`),
  box("band", -h, -12, 2 * h, 3),
  ...[3 - h, h - 8].map((x) => box("glass", x, -19, 5, 4.5, 1)),
];
const BODIES = {
  loco_4: engine,
  loco_6: engine,
  coach: (h) => [
    box("body", -h, -21, 2 * h, 16, 2.5),
    box("band", -h, -17.5, 2 * h, 7),
    ...[0, 1, 2, 3, 4, 5, 6].map((n) => box("glass", (n - 3) * 6.6 - 2.2, -16.3, 4.4, 4.6, 1)),
  ],
  wagon: (h) => [
    path("load", `M${1 - h} -16Q0 -23 ${h - 1} -16Z`),
    box("body", -h, -16, 2 * h, 11),
    path("ribs", [-0.5, 0, 0.5].map((share) => `M${share * h} -16v11`).join("")),
  ],
  van: (h) => [box("body", -h, -19, 2 * h, 14, 2), path("ribs", "M-3 -17v11M3 -17v11")],
};

// Its origin is on the rail, under its middle. Each wheel is where its axle really is.
export function drawVehicle({ kind, length_m, axles_m }, scale, hasLamp, way) {
  const half = (length_m * scale) / 2;
  return svg(
    "g",
    { class: `vehicle ${kind}` },
    box("frame", -half, -7, 2 * half, 2),
    ...BODIES[kind](half - 1),
    ...axles_m.map((m) => svg("circle", { class: "wheel", cx: m * scale - half, cy: -2.3, r: 2.2 })),
    ...(hasLamp ? [svg("circle", { class: "tail-lamp", cx: -way * (half + 1.5), cy: -11, r: 2.8 })] : []),
  );
}

// The trains on the diagram. Real ones follow the server's phases of motion.
// With no traffic there are only the PC's beliefs, and each train glides to where it is believed.

import { svg } from "../../js/dom.js";

const CARS = 4;
const GLIDE_M_A_SECOND = 260;
const STILL = matchMedia("(prefers-reduced-motion: reduce)");

function metresAt(phases, now) {
  const [startMs, startM, speed, accel] = phases.findLast((phase) => phase[0] <= now) ?? phases[0];
  const seconds = Math.max(now - startMs, 0) / 1000;
  return startM + (speed + (accel * seconds) / 2) * seconds;
}

function sprite({ number, name, direction }, carLength) {
  const half = carLength / 2 - 0.8;
  const cars = Array.from({ length: CARS }, (_, place) =>
    svg("path", {
      class: "car",
      d: place ? `M${-half} -9H${half}V9H${-half}Z` : `M${-half} -9H${half - 10}Q${half} -8 ${half} 0T${half - 10} 9H${-half}Z`,
    }),
  );
  const title = `${number} ${name}`.trim();
  // A train that is drawn short has room only for its number.
  const isShort = carLength < 25;
  const [words, fits] = isShort ? [number, 6] : [title, 17];
  const label = svg("text", { class: "train-name", y: 4 }, words.length > fits + 5 ? `${words.slice(0, fits + 4).trimEnd()}…` : words);
  if (label.textContent.length > fits) for (const [key, value] of [["textLength", carLength * CARS - 14], ["lengthAdjust", "spacingAndGlyphs"]]) label.setAttribute(key, value);
  const element = svg("g", { class: `train ${direction}` }, svg("title", {}, title), ...cars, label);
  return { element, cars, label, direction, metres: null, drawn: null };
}

export function drawTrains({ line, traffic }, layout) {
  const element = svg("g");
  const trains = new Map();
  const carM = line.train / CARS;
  const outOfSight = line.length + line.train;
  let last = { now: 0, running: false, at: 0 };

  function place(train) {
    const key = `${train.metres} ${train.platform}`;
    if (train.drawn === key) return;
    train.drawn = key;
    const lay = (part, frontM, rearM, upright) => {
      const [front, rear] = [frontM, rearM].map((m) => layout.at(train.direction, train.platform, m));
      const degrees = (Math.atan2(front[1] - rear[1], front[0] - rear[0]) * 180) / Math.PI;
      const [x, y] = layout.at(train.direction, train.platform, (frontM + rearM) / 2);
      part.setAttribute("transform", `translate(${x} ${y}) rotate(${degrees + (upright && train.direction === "down" ? 180 : 0)})`);
    };
    train.cars.forEach((car, at) => lay(car, train.metres - at * carM, train.metres - (at + 1) * carM));
    lay(train.label, train.metres - carM / 2, train.metres - line.train + carM / 2, true);
  }

  function remove(number) {
    trains.get(number).element.remove();
    trains.delete(number);
  }

  function animate(now, running) {
    const at = performance.now();
    const glides = running && !STILL.matches;
    const stride = glides ? ((at - last.at) / 1000) * GLIDE_M_A_SECOND : Infinity;
    last = { now, running, at };
    for (const [number, train] of trains) {
      if (traffic) train.metres = metresAt(train.phases, now);
      else train.metres = Math.min((train.metres ?? 0) + stride, train.target);
      if (train.metres >= outOfSight && !traffic) remove(number);
      else place(train);
    }
  }

  function update(panel, rows) {
    const shown = rows.filter((row) => (traffic ? panel[`motion_${row.number}`] : row.state !== "expected"));
    const queued = { up: 0, down: 0 };
    for (const [number, train] of trains) {
      if (shown.some((row) => row.number === number)) continue;
      // One that is on the board again is a replay going backwards, not a departure.
      if (traffic || !last.running || panel[`train_${number}`]) remove(number);
      else train.target = outOfSight;
    }
    for (const row of shown) {
      if (!trains.has(row.number)) {
        trains.set(row.number, sprite(row, carM * layout.scale));
        element.append(trains.get(row.number).element);
      }
      const train = trains.get(row.number);
      train.platform = row.platform;
      train.element.classList.toggle("wrecked", row.state === "wrecked");
      if (traffic) train.phases = panel[`motion_${row.number}`].split(";").map((phase) => phase.split(",").map(Number));
      else if (row.state === "held") train.target = line.arrival_signal - 10 - queued[row.direction]++ * (line.train + 15);
      else train.target = line.stop;
    }
    animate(last.now, last.running);
  }

  return { element, update, animate };
}

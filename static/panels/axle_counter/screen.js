// The oscilloscope's screen. It plots what the server computed, and works nothing out itself.

import { svg } from "../../js/dom.js";

const [OUTER, INNER, COUNT_IN, COUNT_OUT] = [1, 2, 4, 8];
// A trigger's flag times this is the flag for its chatter.
const CHATTER = 16;
const [LEFT, RIGHT] = [70, 44];
// Steps of rest drawn before and after each wheel.
const GAP = 8;
const CARRIER_PX = 2.5;

function samples({ traces, carrier, level, lower }, { zero, span, width, peak_v, supervision_v, steps }) {
  const rest = (count) => Array(count).fill({ carrier, outer: level, inner: level, flags: level < lower ? OUTER | INNER : 0 });
  const wheels = traces.map((trace) =>
    Array.from({ length: trace.length / width }, (_, step) => {
      const code = (n) => trace.charCodeAt(step * width + n) - zero;
      const share = (n) => code(n) / span;
      return { carrier: share(0) * carrier, outer: share(1) * level, inner: share(2) * level, flags: code(3) };
    }),
  );
  // A wheel that is still on the head holds the levels where they are.
  const last = wheels.at(-1)?.at(-1);
  const held = last && level && Math.min(last.outer, last.inner) < (level * supervision_v) / peak_v;
  const all = wheels.flatMap((wheel) => [...rest(GAP), ...wheel]);
  const tail = Math.max(GAP, steps + 2 * GAP - all.length);
  return [...all, ...(held ? Array(tail).fill({ ...last, flags: last.flags & (OUTER | INNER) }) : rest(tail))];
}

function plot(head, format, width, height) {
  const { name, traces, level, lower, upper, ripple } = head;
  const points = samples(head, format);
  const topV = Math.max(format.peak_v, level);
  const right = width - RIGHT;
  const x = (step) => (LEFT + (step / (points.length - 1)) * (right - LEFT)).toFixed(1);
  const row = (from, to) => (share) => (height * (to - share * (to - from))).toFixed(1);
  const [carrierY, levelY, outerY, innerY] = [row(0.03, 0.21), row(0.26, 0.68), row(0.73, 0.785), row(0.815, 0.87)];
  const voltY = (volts) => levelY(Math.min(volts / topV, 1.08));
  const line = (kind, d) => svg("path", { class: kind, d });
  const words = (kind, at, y, content) => svg("text", { class: kind, x: at, y }, content);
  const curve = (y) => `M${points.map((point, step) => `${x(step)} ${y(point)}`).join("L")}`;
  const isOn = (flags, flag, step) => (flags & (flag * CHATTER) ? step % 2 : flags & flag);
  const pulses = (flag, y) => points.map(({ flags }, step) => `${step ? `H${x(step)}V` : `M${LEFT} `}${y(isOn(flags, flag, step) ? 1 : 0)}`).join("");
  const edge = (share) => points.map(({ outer }, step) => `${x(step)} ${voltY(outer * share)}`);
  const band = `M${[...edge(Math.max(...ripple)), ...edge(Math.min(...ripple)).reverse()].join("L")}Z`;
  const chatter = points.some(({ flags }) => flags >= CHATTER) ? " The triggers chatter." : "";

  // Far fewer cycles are drawn than there really are.
  const swings = Math.floor((right - LEFT) / CARRIER_PX);
  const carrier = Array.from({ length: swings + 1 }, (_, n) => {
    const step = (n / swings) * (points.length - 1);
    const share = points[Math.round(step)].carrier / format.peak_v;
    return `${x(step)} ${carrierY(0.5 + (n % 2 ? share : -share) / 2)}`;
  });
  const counts = points.flatMap(({ flags }, step) => (flags & (COUNT_IN | COUNT_OUT) ? [{ step, way: flags & COUNT_IN ? "in" : "out" }] : []));
  const countY = row(0.905, 0.975);
  const grid = Array.from({ length: 11 }, (_, n) => `M${LEFT + (n * (right - LEFT)) / 10} 0V${height}`);
  const apart = Math.max(0, 12 - (voltY(lower) - voltY(upper))) / 2;
  const total = (way) => counts.filter((count) => count.way === way).length;

  return {
    label: traces.length
      ? `Head ${name}: the last ${traces.length} of its wheels gave ${total("in")} counts in and ${total("out")} out.${chatter}`
      : `Head ${name}: no wheel yet.`,
    parts: [
      line("grid", grid.join("") + [0, 0.5, 1, 1.5, 2, 2.5].map((volts) => `M${LEFT} ${voltY(volts)}H${right}`).join("")),
      words("stage carrier", 5, carrierY(0.5), "Carrier"),
      words("stage", 5, levelY(0.5), "Smoothed"),
      words("stage outer", 5, outerY(0.5), "Trigger 1"),
      words("stage inner", 5, innerY(0.5), "Trigger 2"),
      words("stage count", 5, countY(0.5), "Count"),
      words("scale", LEFT - 4, voltY(topV), `${topV} V`),
      words("scale", LEFT - 4, voltY(0) - 3, "0 V"),
      words("stage carrier", right + 5, carrierY(0.5), "5 kHz"),
      line("trace carrier", `M${carrier.join("L")}`),
      line("ripple outer", band),
      line("threshold", `M${LEFT} ${voltY(upper)}H${right}M${LEFT} ${voltY(lower)}H${right}`),
      words("stage threshold", right + 5, voltY(upper) - apart, "Upper"),
      words("stage threshold", right + 5, Number(voltY(lower)) + apart, "Lower"),
      line("trace inner second", curve((point) => voltY(point.inner))),
      line("trace outer", curve((point) => voltY(point.outer))),
      line("trace outer", pulses(OUTER, outerY)),
      line("trace inner", pulses(INNER, innerY)),
      line("trace count", `M${LEFT} ${countY(0)}H${right}${counts.map(({ step }) => `M${x(step)} ${countY(0)}V${countY(1)}`).join("")}`),
      ...counts.map(({ step, way }) => words("stage count", Number(x(step)) + 4, countY(0.6), way)),
    ],
  };
}

// Returns a function that shows a value on a screen, which is drawn again when its size changes.
export function redrawing(element, plotAt) {
  let value = null;
  let shown = "";
  function draw() {
    const { clientWidth, clientHeight } = element.parentElement;
    const wanted = JSON.stringify([value, clientWidth, clientHeight]);
    if (!value || !clientWidth || wanted === shown) return;
    shown = wanted;
    const { label, parts } = plotAt(value, clientWidth, clientHeight);
    element.setAttribute("aria-label", label);
    element.replaceChildren(...parts);
  }
  new ResizeObserver(draw).observe(element.parentElement);
  return (latest) => {
    value = latest;
    draw();
  };
}

// Returns a function that shows one head.
export const drawScreen = (element, format) => redrawing(element, (head, width, height) => plot(head, format, width, height));

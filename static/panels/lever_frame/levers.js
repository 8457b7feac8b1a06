// The levers, their catch handles and their LED pairs.

import { setText } from "../../js/dom.js";
import { sound } from "../../js/sound.js";
import { listenForNumbers } from "./keys.js";

// Long enough to see the catch handle close before the lever swings.
const GRIP_MS = 160;
const PARTS = ["lever", "led", "catch", "half_way", "signal", "lamp", "points", "detected"];

// Too many levers for each to have its words: a signal is then "on" at its safe aspect, or "off".
const BRIEFLY = { danger: "on", caution: "on", clear: "off", normal: "N", reversed: "R", "lamp out": "out", "no detection": "?" };

export function buildLevers(root, levers, act, compact) {
  const template = root.querySelector("[data-lever]").content.firstElementChild;
  const elements = new Map(levers.map((lever) => [lever.number, build(lever)]));
  let panel = {};
  // A hand works one lever at a time, so quick presses wait their turn.
  let hand = Promise.resolve();
  const busy = new Set();
  root.querySelector("[data-levers]").replaceChildren(...elements.values());
  listenForNumbers(root.querySelector("[data-typed]"), [...elements.keys()], (number) => take(number, stroke));

  function build({ number, type, description, released_by }) {
    const element = template.cloneNode(true);
    element.classList.add(type);
    element.dataset.number = number;
    element.querySelector(".number").textContent = number;
    // A real plate lists the levers to pull first.
    if (/^[\d, ]{1,6}$/.test(released_by)) element.querySelector(".pulls").textContent = released_by.replaceAll(", ", "·");
    if (compact) {
      element.querySelector("svg").setAttribute("preserveAspectRatio", "xMidYMax slice");
      element.querySelector(".hold").textContent = "▲";
      element.querySelector(".half").textContent = "½";
    }
    element.querySelector(".name").textContent = element.title = description || type;
    element.querySelector(".hold").setAttribute("aria-label", `Catch handle ${number}`);
    element.querySelector(".stroke").addEventListener("click", () => take(number, stroke));
    element.querySelector(".hold").addEventListener("click", () => take(number, toggleCatch));
    element.querySelector(".half").setAttribute("aria-label", `Hold ${number} half way`);
    element.querySelector(".half").addEventListener("click", () => take(number, toggleHalfWay));
    return element;
  }

  function take(lever, job) {
    if (busy.has(lever) || root.disabled) return;
    elements.get(lever).dispatchEvent(new CustomEvent("lever-taken", { bubbles: true }));
    busy.add(lever);
    hand = hand.then(() => job(lever)).finally(() => busy.delete(lever));
  }

  async function stroke(lever) {
    // With a cam plate even a locked lever's catch will lift, and it would be left up.
    if (!panel[`catch_${lever}`] && panel.mechanism !== "cam_plate") {
      if (!(await attempt("lift_catch", lever))) return;
      await new Promise((resolve) => setTimeout(resolve, GRIP_MS));
    }
    await attempt(panel[`lever_${lever}`] === "normal" ? "pull" : "replace", lever);
  }

  function toggleCatch(lever) {
    return attempt(panel[`catch_${lever}`] ? "drop_catch" : "lift_catch", lever);
  }

  function toggleHalfWay(lever) {
    return attempt(panel[`half_way_${lever}`] ? "drop_catch" : "half_stroke", lever);
  }

  async function attempt(name, lever) {
    const answer = await act({ do: name, lever });
    for (const [number, element] of elements) {
      const holds = answer.advice?.held_by?.includes(number) ?? false;
      const stuck = !answer.accepted && number === lever && answer.type === "ack";
      element.classList.toggle("holding", holds);
      element.classList.toggle("stuck", stuck);
      setText(element.querySelector(".badge"), stuck ? (compact ? "✕" : "Locked") : holds ? (compact ? "!" : `Holds ${lever}`) : "");
    }
    if (!answer.accepted) sound.tone({ hz: 110, seconds: 0.12, shape: "square" });
    return answer.accepted;
  }

  function clearBadges() {
    for (const element of root.querySelectorAll(".lever:is(.holding, .stuck)")) {
      element.classList.remove("holding", "stuck");
      setText(element.querySelector(".badge"), "");
    }
  }

  function show({ number, description, type }, element) {
    const [position, led, lifted] = ["lever", "led", "catch"].map((name) => panel[`${name}_${number}`]);
    const shows = indication(number);
    const halfWay = panel[`half_way_${number}`] ?? false;
    Object.assign(element.dataset, { position, led, lifted, halfWay, shows: shows.split(" ")[0] });
    setText(element.querySelector(".shows"), compact ? BRIEFLY[shows] : shows);
    element.querySelector(".leds").setAttribute("aria-label", `LEDs of lever ${number} show ${led}`);
    element.querySelector(".stroke").setAttribute("aria-label", `Lever ${number}, ${description || type}: ${halfWay ? "half way" : position}`);
    element.querySelector(".hold").setAttribute("aria-pressed", lifted);
    element.querySelector(".half").setAttribute("aria-pressed", halfWay);
  }

  function indication(number) {
    if (panel[`lamp_${number}`] === false) return "lamp out";
    if (panel[`detected_${number}`] === false) return "no detection";
    return panel[`signal_${number}`] ?? panel[`points_${number}`] ?? panel[`lever_${number}`];
  }

  return {
    elements,
    update(now, before, audible) {
      const last = panel;
      panel = now;
      if (now.playing || now.proof !== last.proof) clearBadges();
      for (const lever of levers) {
        if (PARTS.some((part) => now[`${part}_${lever.number}`] !== last[`${part}_${lever.number}`])) show(lever, elements.get(lever.number));
        const name = `lever_${lever.number}`;
        if (audible && name in before && before[name] !== now[name]) sound.tone({ hz: 85, seconds: 0.22, shape: "triangle", volume: 0.4, after: 0.25 });
      }
    },
  };
}

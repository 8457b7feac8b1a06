// The moving drawing of the mechanism: the lever that is being worked, and each lock that it has.

import { html, setText } from "../../js/dom.js";
import { drawLever, drawLock, travelAt } from "./gear.js";

// Slower than the lever itself, so that the eye can follow each part.
const MS_A_STAGE = 320;
const NAMES = { cam_plate: "Cam plate", rocker: "Saxby rocker", gridiron: "Gridiron" };
const STAGES = ["normal", "normal, with its catch lifted", "half way", "reversed, with its catch lifted", "reversed"];
const WORDS = { normal: (n) => `locks ${n} normal`, reversed: (n) => `is released by ${n}`, both_ways: (n) => `locks ${n} both ways` };
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export function showMechanism(root, part, { levers, bars }, act) {
  const shown = new Map();
  const wanted = new Map();
  let [mechanism, side, locks, lastMs] = [null, null, [], 0];
  let [chosen, tried] = [null, levers[0].number];
  let panel = {};
  part("fit")?.addEventListener("change", async ({ target }) => {
    const answer = await act({ do: "fit_mechanism", mechanism: target.value });
    if (!answer.accepted) target.value = mechanism;
  });
  root.addEventListener("lever-taken", ({ target }) => {
    tried = Number(target.dataset.number);
    show();
  });

  function stageOf(number) {
    if (panel[`half_way_${number}`]) return 2;
    const lifted = Number(panel[`catch_${number}`]);
    return panel[`lever_${number}`] === "normal" ? lifted : 4 - lifted;
  }

  function rebuild() {
    side = drawLever(mechanism);
    part("side").replaceChildren(side.element);
    locks = bars.filter(({ lever, holds }) => lever === chosen || holds === chosen).map((bar) => ({ ...bar, ...drawLock(mechanism, bar), note: html("b") }));
    const cards = locks.map(({ element, lever, holds, how, note }) => html("figure", {}, element, html("figcaption", {}, `${lever} ${WORDS[how](holds)}`, note)));
    part("locks").replaceChildren(...(cards.length ? cards : ["This lever has no plain lock to draw."]));
    if (part("fit")) part("fit").value = mechanism;
  }

  // A lever that is held stays in the drawing while others are tried against it.
  function show() {
    const held = levers.map(({ number }) => number).filter((number) => panel[`catch_${number}`]);
    const next = held.includes(chosen) ? chosen : (held[0] ?? tried);
    if (next !== chosen || panel.mechanism !== mechanism) {
      [chosen, mechanism] = [next, panel.mechanism];
      rebuild();
    }
    const travel = (number) => travelAt(mechanism, wanted.get(number));
    const moved = ["has not moved", "has moved half way", "has moved all the way"][travel(chosen) * 2];
    const text = `${NAMES[mechanism]}. Lever ${chosen} is ${STAGES[wanted.get(chosen)]}. Its ${mechanism === "gridiron" ? "gridiron" : "tappet"} ${moved}.`;
    setText(part("stage"), text);
    side.element.setAttribute("aria-label", text);
    for (const { lever, holds, how, note } of locks) {
      const facesDog = { normal: [0], reversed: [1], both_ways: [0, 1] }[how].includes(travel(holds));
      setText(note, travel(lever) ? `The bar holds ${holds}.` : facesDog ? "The bar is free." : `The bar holds ${lever}.`);
    }
    pose();
  }

  function pose() {
    side.pose(shown.get(chosen), levers.find(({ number }) => number === chosen));
    for (const lock of locks) lock.pose(...[lock.lever, lock.holds].map((number) => travelAt(mechanism, shown.get(number))));
  }

  return {
    update(now) {
      panel = now;
      for (const { number } of levers) {
        if (wanted.has(number) && wanted.get(number) !== stageOf(number)) tried = number;
        wanted.set(number, stageOf(number));
        if (!shown.has(number)) shown.set(number, stageOf(number));
      }
      show();
    },
    animate() {
      const nowMs = performance.now();
      const step = stillness.matches ? Infinity : (nowMs - lastMs) / MS_A_STAGE;
      lastMs = nowMs;
      const behind = [...wanted].filter(([number, stage]) => shown.get(number) !== stage);
      for (const [number, stage] of behind) shown.set(number, Math.min(Math.max(stage, shown.get(number) - step), shown.get(number) + step));
      if (behind.length) pose();
    },
  };
}

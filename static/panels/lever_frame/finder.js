// Finding one's way along a long frame: an overview, a jump to a number, and the arrow keys.

import { html, setText } from "../../js/dom.js";

export function buildFinder(part, levers, elements, onChoice) {
  const frame = part("levers");
  const ticks = new Map(levers.map(({ number, type }) => [number, html("i", { class: type, title: number })]));
  const numberAt = (target) => Number(target.closest(".lever")?.dataset.number);
  let chosen = levers[0].number;
  part("overview").replaceChildren(...ticks.values());
  part("finder").hidden = false;

  function describe(number) {
    const { description, type, released_by } = levers.find((lever) => lever.number === number);
    setText(part("readout"), `${number} ${description || type}${released_by ? `: released by ${released_by}` : ""}`);
  }

  function bringIntoView(number) {
    const { offsetLeft, offsetWidth } = elements.get(number);
    const seen = offsetLeft >= frame.scrollLeft && offsetLeft + offsetWidth <= frame.scrollLeft + frame.clientWidth + 1;
    if (!seen) frame.scrollLeft = offsetLeft - frame.clientWidth / 2;
  }

  // Tab stops at one lever only, or it would take hundreds of presses to get past the frame.
  function choose(number) {
    chosen = number;
    for (const [each, element] of elements) {
      element.classList.toggle("chosen", each === number);
      for (const button of element.querySelectorAll("button")) button.tabIndex = each === number ? 0 : -1;
    }
    describe(number);
    bringIntoView(number);
    onChoice(number);
  }

  function goTo(number) {
    choose(number);
    elements.get(number).querySelector(".stroke").focus({ preventScroll: true });
  }

  part("finder").querySelector("form").addEventListener("submit", (event) => {
    event.preventDefault();
    const { number } = event.target.elements;
    if (elements.has(Number(number.value))) goTo(Number(number.value));
    else setText(part("readout"), `There is no lever ${number.value}.`);
    number.value = "";
  });
  part("overview").addEventListener("click", ({ clientX }) => {
    const nearest = [...ticks].findLast(([, tick]) => tick.getBoundingClientRect().left <= clientX);
    goTo(nearest?.[0] ?? levers[0].number);
  });
  frame.addEventListener("lever-taken", ({ target }) => choose(numberAt(target)));
  frame.addEventListener("pointerover", ({ target }) => describe(numberAt(target) || chosen));
  frame.addEventListener("pointerleave", () => describe(chosen));
  frame.addEventListener("keydown", (event) => {
    const index = levers.findIndex(({ number }) => number === numberAt(event.target));
    const next = levers[{ ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: levers.length - 1 }[event.key]];
    if (!next) return;
    event.preventDefault();
    goTo(next.number);
  });
  const watcher = new IntersectionObserver((changes) => {
    for (const { target, isIntersecting } of changes) ticks.get(numberAt(target)).classList.toggle("in-view", isIntersecting);
  }, { root: frame, threshold: 0.5 });
  for (const element of elements.values()) watcher.observe(element);
  choose(chosen);

  return {
    update(panel, before) {
      const moved = levers.filter(({ number }) => panel[`lever_${number}`] !== before[`lever_${number}`]);
      for (const [number, tick] of ticks) tick.classList.toggle("out", panel[`lever_${number}`] === "reversed");
      // Follow the strokes of a demonstration or a replay too.
      if (moved.length === 1) choose(moved[0].number);
    },
  };
}

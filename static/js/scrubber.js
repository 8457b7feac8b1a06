// A replay's timeline: dragging it, stepping along it, and jumping to a mark.

import { clockText } from "./dom.js";

export function makeScrubber(holder, send) {
  const slider = holder.querySelector("input");
  const end = Number(slider.max);
  // One seek is on its way at a time; a drag asks next for wherever it has got to by then.
  let waiting = true;
  let wanted = /^#\d+$/.test(location.hash) ? Number(location.hash.slice(1)) : null;

  function seek(at) {
    wanted = at;
    if (waiting) return;
    waiting = true;
    send({ type: "seek", at_ms: Math.min(wanted, end) });
    wanted = null;
  }

  slider.addEventListener("input", () => seek(Number(slider.value)));
  slider.addEventListener("keydown", (event) => {
    const seconds = { ArrowLeft: -5, ArrowRight: 5 }[event.key];
    if (!seconds) return;
    event.preventDefault();
    seek(Math.max(Number(slider.value) + seconds * 1000, 0));
  });
  for (const button of holder.querySelectorAll("[data-step]")) {
    button.addEventListener("click", () => send({ type: "seek", step: Number(button.dataset.step) }));
  }
  for (const element of document.querySelectorAll("[data-at]")) {
    if (holder.contains(element)) element.style.left = `${(element.dataset.at / (end || 1)) * 100}%`;
    element.addEventListener("click", () => seek(Number(element.dataset.at)));
  }
  // Another view of the same replay opens at the same moment.
  for (const link of document.querySelectorAll("[data-keeps-moment]")) link.addEventListener("click", () => (link.hash = slider.value));
  const moment = document.querySelector("[name=at_ms]");

  return {
    arrived() {
      waiting = false;
      if (wanted !== null) setTimeout(() => wanted !== null && seek(wanted), 40);
    },
    show(now) {
      if (waiting || wanted !== null) return;
      slider.value = now;
      slider.setAttribute("aria-valuetext", clockText(now));
      if (moment) moment.value = Math.round(now);
    },
  };
}

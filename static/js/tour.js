// A short tour of a panel. Each element with `data-tour` is one stop, and that attribute has its words.

import { html } from "./dom.js";

export function makeTour(card, panel) {
  const key = `toured ${card.dataset.tourCard}`;
  const [next, close] = card.querySelectorAll("button");
  let stops = [];
  let place = 0;

  function show(number, { scroll = true } = {}) {
    stops[place]?.classList.remove("toured");
    const stop = stops[(place = number)];
    card.hidden = !stop;
    if (!stop) return localStorage.setItem(key, "yes");
    stop.classList.add("toured");
    if (scroll) stop.scrollIntoView({ block: "nearest" });
    card.firstElementChild.replaceChildren(html("strong", {}, `Tour, ${place + 1} of ${stops.length}.`), " ", stop.dataset.tour);
    next.textContent = place + 1 < stops.length ? "Next" : "Finish the tour";
    close.hidden = place + 1 === stops.length;
  }

  function start(options) {
    stops[place]?.classList.remove("toured");
    stops = [...panel.querySelectorAll("[data-tour]")].filter((each) => each.getClientRects().length);
    show(0, options);
  }

  const end = () => card.hidden || show(stops.length);
  next.addEventListener("click", () => show(place + 1));
  close.addEventListener("click", end);
  card.addEventListener("keydown", (event) => {
    if (event.key === "Escape") end();
    // A panel's own keys, such as the space bar for a pedal, must not take these presses.
    event.stopPropagation();
  });
  return {
    end,
    start: () => (start(), next.focus({ preventScroll: true })),
    startIfNew: () => localStorage.getItem(key) || start({ scroll: false }),
  };
}

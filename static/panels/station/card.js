// The interface card: eight LEDs, the latch, the 8259A's registers and the four switches.

import { html, setText } from "../../js/dom.js";
import { byteRow } from "./bytes.js";
import { SENSORS, lampsOf, listOf, spoken } from "./readings.js";

const SHORT = { arrival_up: "Arr up", arrival_down: "Arr down", departure_up: "Dep up", departure_down: "Dep down" };

export function buildCard(root, part, drawing, act) {
  const bytes = Object.entries({ status: "Status", latch: "Latch" }).map(([key, label]) => [key, byteRow(part("bytes"), label)]);
  const registers = ["irr", "isr", "imr"].map((key) => [key, byteRow(part("registers"), key.toUpperCase())]);
  const pairs = SENSORS.map((name) =>
    html(
      "div",
      { class: "pair", role: "img" },
      html("span", { class: "led green" }, "G"),
      html("span", { class: "led red" }, "R"),
      html("b", {}, SHORT[name]),
    ),
  );
  part("leds").append(...pairs);

  let latest = {};
  // While the PC is slow to answer, a switch stays down until it is pressed again.
  function work(name) {
    const held = listOf(latest.held).includes(name);
    act(held || latest.program !== "running" ? { do: "switch", name, closed: !held } : { do: "sensor", name });
  }
  const switches = SENSORS.map((name, level) => {
    const button = html(
      "button",
      { type: "button", "aria-keyshortcuts": level + 1 },
      html("i", {}, `IR${level}`),
      SHORT[name],
      html("span", { class: "unseen" }, `, ${spoken(name)} switch`),
    );
    button.addEventListener("click", () => work(name));
    return button;
  });
  part("switches").append(...switches);
  document.addEventListener("keydown", (event) => {
    const name = SENSORS[Number(event.key) - 1];
    const busy = event.repeat || event.ctrlKey || event.metaKey || event.altKey || event.target.closest("input, select, textarea, dialog");
    if (name && !busy && !root.disabled && !drawing.traffic) work(name);
  });

  return {
    update(panel) {
      latest = panel;
      for (const [key, show] of [...bytes, ...registers]) show(panel[key]);
      SENSORS.forEach((name, level) => {
        const lamps = lampsOf(panel, level);
        pairs[level].dataset.lamps = lamps;
        pairs[level].setAttribute("aria-label", `${spoken(name)} LEDs: ${lamps === "both" ? "both lit" : lamps}`);
        const held = listOf(panel.held).includes(name);
        if (held || panel.program !== "running") switches[level].setAttribute("aria-pressed", held);
        else switches[level].removeAttribute("aria-pressed");
        switches[level].classList.toggle("high", Boolean((panel.lines >> level) & 1));
      });
      setText(part("lamp-test"), panel.latch === 0 ? "lamp test" : "");
      setText(part("pic"), panel.pic === "ready" ? "" : `awaits ${panel.pic.toUpperCase()}`);
      part("irq").classList.toggle("on", panel.irq3);
      setText(part("irq").lastElementChild, `IRQ3 ${panel.irq3 ? "high" : "low"}`);
    },
  };
}

// The station master's unit.

import { html, setText } from "../../js/dom.js";
import { makeLcd } from "../../js/lcd.js";

// For each lamp and each of its states: the colour, and the words beside it.
const LAMPS = {
  section: {
    clear: ["green", "Clear"],
    occupied: ["red", "Occupied"],
    awaiting_sweep: ["yellow", "Needs sweep"],
    disturbed: ["red", "Needs reset"],
    failed: ["red", "Failed"],
  },
  verification: {
    none: ["", "Not verified"],
    under_way: ["yellow", "Patrol is out"],
    clear: ["green", "Verified clear"],
    obstructed: ["red", "Found not clear"],
  },
  cooperation: {
    not_needed: ["", "Not needed"],
    none: ["", "Not given"],
    asked: ["yellow", "B is asked"],
    given: ["green", "B co-operates"],
  },
};

export function buildUnit(root, drawing, act) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const showLcd = makeLcd(part("lcd"));
  const positions = [...root.querySelectorAll("[data-select]")];
  for (const button of positions) button.addEventListener("click", () => act({ do: "select", end: button.dataset.select }));
  part("knob").addEventListener("click", () => positions.find((button) => button.getAttribute("aria-pressed") === "false").click());
  part("verify").addEventListener("click", () => act({ do: "verify" }));
  part("ask").addEventListener("click", () => act({ do: "ask_cooperation" }));
  part("reset").addEventListener("click", () => act({ do: "reset" }));
  part("reset").append(html("small", {}, drawing.reset));

  return {
    update(panel) {
      showLcd(panel.lcd_1, panel.lcd_2);
      setText(part("count-in"), String(panel.count_in).padStart(3, "0"));
      setText(part("count-out"), String(panel.count_out).padStart(3, "0"));
      setText(part("resets"), String(panel.resets).padStart(4, "0"));
      part("knob").setAttribute("class", `knob to-${panel.select}`);
      for (const button of positions) button.setAttribute("aria-pressed", button.dataset.select === panel.select);
      for (const [name, states] of Object.entries(LAMPS)) {
        const [colour, words] = states[panel[name]];
        part(name).className = `lamp ${colour}`;
        setText(part(name).lastElementChild, words);
      }
    },
  };
}

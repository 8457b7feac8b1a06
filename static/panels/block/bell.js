// A block bell: its tapper, its sound, and the same code in writing.

import { html, setText } from "../../js/dom.js";
import { sound } from "../../js/sound.js";

// Each neighbour's bell has its own note, so that a signaller can tell them apart.
const HZ = { left: 1175, right: 784 };
const KEYS = { left: "f", right: "j" };
const BEAT_S = 0.26;
const PAUSE_S = 0.45;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

const beats = (code) => code.split("-").map((count) => "•".repeat(Math.min(count, 16))).join(" ");

export function buildBell(root, element, side, name, codes, act) {
  const [form, readout, tapper, hammer] = ["form", "[data-heard]", ".tapper", ".hammer"].map((each) => element.querySelector(each));
  const plate = element.querySelector("[data-name]");
  setText(plate, name.toUpperCase());
  if (name.length > 9) for (const [key, value] of Object.entries({ textLength: 62, lengthAdjust: "spacingAndGlyphs" })) plate.setAttribute(key, value);
  tapper.append(html("kbd", { "aria-hidden": "true" }, KEYS[side].toUpperCase()));
  tapper.setAttribute("aria-label", `Tap to ${name}`);
  form.code.setAttribute("aria-label", `Code for ${name}`);
  form.code.append(...codes.map(([code, meaning]) => html("option", { value: code }, `${code}  ${meaning}`)));
  form.addEventListener("submit", (event) => (event.preventDefault(), act({ do: "ring", side, code: form.code.value })));
  form.querySelector("[data-attention]").addEventListener("click", () => act({ do: "ring", side, code: "1" }));
  tapper.addEventListener("click", () => sound.tone({ hz: 220, seconds: 0.04, shape: "square", volume: 0.05 }));
  document.addEventListener("keydown", (event) => {
    const elsewhere = event.target.closest("input:not([type=radio]), select, textarea, dialog");
    const isPlain = !(event.repeat || event.ctrlKey || event.metaKey || event.altKey);
    if (event.key.toLowerCase() === KEYS[side] && isPlain && !elsewhere && !root.disabled) tapper.click();
  });
  // A code that comes while another is still ringing waits for it.
  let quietAt = 0;

  function strike(after) {
    for (const [partial, volume] of [[1, 0.14], [2.76, 0.04]]) sound.tone({ hz: HZ[side] * partial, seconds: 0.9, volume, after });
    if (!stillness.matches) hammer.animate({ translate: ["0", "-5px", "0"] }, { duration: 140, delay: after * 1000 });
  }

  function ring(code) {
    const now = performance.now() / 1000;
    let after = Math.min(Math.max(quietAt - now, 0), 3);
    for (const count of code.split("-")) {
      for (let beat = 0; beat < count; beat++, after += BEAT_S) strike(after);
      after += PAUSE_S;
    }
    quietAt = now + after;
  }

  function words(value) {
    if (value("dead")) return ["The bell is dead.", "Use the telephone."];
    if (value("tapping")) return [`Tapping ${value("tapping")}`, beats(value("tapping"))];
    if (value("hearing")) return ["Ringing…", beats(value("hearing"))];
    if (value("to_answer")) return [`Not answered: ${value("to_answer")}`, beats(value("to_answer"))];
    if (value("awaiting")) return [`You rang ${value("awaiting")}`, "No answer yet"];
    return value("heard") ? [`Last heard: ${value("heard")}`, beats(value("heard"))] : ["Nothing heard yet", ""];
  }

  return {
    update(value, before, audible) {
      const lines = words(value);
      if (readout.textContent !== lines.join(" ")) readout.replaceChildren(html("strong", {}, lines[0]), " ", html("span", {}, lines[1]));
      readout.classList.toggle("calling", Boolean(value("to_answer") || value("hearing")));
      if (!audible) return;
      if (value("rings") > before("rings")) ring(value("heard"));
      if (value("beats") > before("beats")) strike(0);
    },
  };
}

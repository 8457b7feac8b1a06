// The cab unit: its display, lamps, buzzer, EP valve and menu keys.

import { setText } from "../../js/dom.js";
import { makeLcd } from "../../js/lcd.js";
import { sound } from "../../js/sound.js";

const BAR_CELLS = 11;
const BEEP_EVERY_MS = 500;
const PING_EVERY_MS = 1000;
const LIT = { warning_lamp: "FLASHING", fault_lamp: "FLASHING", buzzer: "SOUNDING" };

function countdown({ cycle_began_ms: began, cycle_ends_ms: ends }, now) {
  const left = Math.min(Math.max(ends - now, 0), ends - began);
  const bar = "█".repeat(Math.ceil((BAR_CELLS * left) / (ends - began)));
  return `${bar.padEnd(BAR_CELLS)}${String(Math.ceil(left / 1000)).padStart(4)}s`;
}

export function showUnit(root, act, ping) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const showLcd = makeLcd(part("lcd"));
  let panel = null;
  let beepedAt = 0;
  let pingedAt = 0;
  let wasVenting = null;
  const bothHeld = () => panel.held.includes("p1_p2");

  for (const key of root.querySelectorAll("[data-key]")) {
    key.addEventListener("click", () => act({ do: "menu_key", key: key.dataset.key }));
  }
  part("both").addEventListener("click", () => act({ do: bothHeld() ? "release" : "hold", control: "p1_p2" }));

  function makeSounds(running) {
    const real = performance.now();
    if (running && panel.buzzer && real - beepedAt >= BEEP_EVERY_MS) {
      beepedAt = real;
      sound.tone({ hz: 2400, seconds: 0.3, shape: "square", volume: 0.03, fade: false });
    }
    if (running && panel.penalty_brake && wasVenting === false) {
      sound.tone({ hz: 70, seconds: 1.2, shape: "sawtooth", volume: 0.1 });
    }
    wasVenting = panel.penalty_brake;
  }

  return {
    update(next) {
      panel = next;
      for (const lamp of root.querySelectorAll("[data-lamp]")) {
        const on = panel[lamp.dataset.lamp];
        lamp.classList.toggle("on", on);
        setText(lamp.lastElementChild, on ? LIT[lamp.dataset.lamp] : "off");
      }
      part("valve").classList.toggle("on", panel.penalty_brake);
      setText(part("valve").lastElementChild, panel.penalty_brake ? "VENTING" : "energised");
      part("lcd").classList.toggle("dead", !panel.power);
      part("both").setAttribute("aria-pressed", bothHeld());
      setText(part("cab"), `Cab ${panel.cab} · penalties ${panel.penalties}`);
    },
    animate(now, running) {
      showLcd(panel.lcd_1, panel.lcd_counting ? countdown(panel, now) : panel.lcd_2);
      makeSounds(running);
      // The server applies no penalty until it knows that the browser is still there.
      const overdue = running && panel.cycle === "warning_2" && now > panel.cycle_ends_ms;
      if (overdue && performance.now() - pingedAt >= PING_EVERY_MS) {
        pingedAt = performance.now();
        ping?.();
      }
    },
  };
}

// The desk's buttons and the pedal.
//
// A press is sent as a whole stroke, so the unit never depends on hearing its release. One that
// lasts is then sent as a hold, for the recorder, and let go when the run is next going.

import { sound } from "../../js/sound.js";

const HOLD_AFTER_MS = 1000;
// Any action restarts a paused clock, so none is sent unasked just after Pause may have been used.
const QUIET_MS = 1500;
const TONES = {
  horn: [311, 370].map((hz) => ({ hz, seconds: 0.7, shape: "sawtooth", volume: 0.05, fade: false })),
  sander: [{ hz: 95, seconds: 0.4, shape: "sawtooth", volume: 0.05 }],
  pedal: [{ hz: 130, seconds: 0.08 }],
  push_button: [{ hz: 900, seconds: 0.04 }],
};

export function wireButtons(root, act) {
  const buttons = new Map([...root.querySelectorAll("[data-press]")].map((each) => [each.dataset.press, each]));
  const downSince = new Map();
  let held = [];
  let waiting = false;
  let quietUntil = 0;

  function paint() {
    for (const [control, button] of buttons) button.classList.toggle("down", downSince.has(control) || held.includes(control));
  }

  async function press(control) {
    if (root.disabled || downSince.has(control)) return;
    downSince.set(control, performance.now());
    paint();
    const { accepted } = await act({ do: control });
    if (accepted) for (const tone of TONES[control]) sound.tone(tone);
  }

  function lift(control) {
    downSince.delete(control);
    paint();
  }

  async function tell(action) {
    waiting = true;
    const { accepted } = await act(action);
    if (!accepted) quietUntil = performance.now() + 10 * QUIET_MS;
    waiting = false;
  }

  for (const [control, button] of buttons) {
    button.addEventListener("pointerdown", (event) => event.button === 0 && press(control));
    for (const name of ["pointerup", "pointerleave", "pointercancel"]) button.addEventListener(name, () => lift(control));
    button.addEventListener("contextmenu", (event) => event.preventDefault());
    // Enter, or a screen reader: a click with no pointer behind it. A held Enter counts once.
    button.addEventListener("keydown", (event) => event.key === "Enter" && event.repeat && event.preventDefault());
    button.addEventListener("click", (event) => {
      if (event.detail) return;
      press(control);
      lift(control);
    });
  }
  for (const button of root.querySelectorAll("[data-do]")) {
    button.addEventListener("click", () => act({ do: button.dataset.do }));
  }
  addEventListener("blur", () => [...buttons.keys()].forEach(lift));
  addEventListener("click", ({ target }) => root.contains(target) || (quietUntil = performance.now() + QUIET_MS), true);

  return {
    press,
    lift,
    update(panel) {
      held = panel.held.split(",");
      paint();
    },
    animate(running) {
      const real = performance.now();
      if (!running || root.disabled || real < quietUntil) return;
      for (const control of buttons.keys()) {
        if (waiting) return;
        if (held.includes(control)) {
          if (!downSince.has(control)) tell({ do: "release", control });
        } else if (real - downSince.get(control) >= HOLD_AFTER_MS) {
          tell({ do: "hold", control, continued: true });
        }
      }
    },
  };
}

// The desk's keys. They work wherever the focus is, since a driver cannot go looking for it.

const PRESSES = { " ": "pedal", v: "push_button", h: "horn", s: "sander" };

function isForThePage({ target, key }) {
  if (target.closest("dialog, textarea, input:not([type=radio], [type=number], [type=range])")) return true;
  if (target.matches("[type=radio]")) return key === " " && !target.checked;
  return target.matches("[type=number], select") && /^[\de]$/i.test(key);
}

export function wireKeyboard(root, buttons, { brake, controller }) {
  const click = (selector) => () => root.querySelector(selector).click();
  const strokes = {
    a: () => controller.step(-1),
    z: () => controller.step(1),
    o: controller.toEnd,
    b: () => brake.step(1),
    n: () => brake.step(-1),
    e: brake.toEnd,
    r: click("[data-do=reset]"),
    t: click("[data-do=report]"),
    m: click("[data-both]"),
    1: click("[data-key=p1]"),
    2: click("[data-key=p2]"),
  };
  const taken = new Set();

  addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!PRESSES[key] && !strokes[key]) return;
    if (root.disabled || event.ctrlKey || event.metaKey || event.altKey || isForThePage(event)) return;
    event.preventDefault();
    taken.add(key);
    if (event.repeat) return;
    if (PRESSES[key]) buttons.press(PRESSES[key]);
    else strokes[key]();
  });
  addEventListener("keyup", (event) => {
    const key = event.key?.toLowerCase();
    // Otherwise the space bar would also click whichever button has the focus, such as Pause.
    if (taken.delete(key)) event.preventDefault();
    if (PRESSES[key]) buttons.lift(PRESSES[key]);
  });
}

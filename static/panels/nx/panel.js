// The NX machine: the mimic, the console under it, and the desk's drawers.

import { panAndZoom } from "../../js/pan_zoom.js";
import { setText } from "../../js/dom.js";
import { sound } from "../../js/sound.js";
import { wireConsole } from "./console.js";
import { showControls } from "./controls.js";
import { wireForms, wireTabs } from "./desk.js";
import { drawField } from "./field.js";
import { arrange } from "./geometry.js";
import { buildKeys } from "./keys.js";
import { drawMimic } from "./mimic.js";
import { showPicker } from "./picker.js";
import { showScan } from "./scan.js";
import { listTrains, timeOfDay } from "./train_list.js";

export function mount(root, { drawing, act: send }) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const act = (action) => root.disabled || send(action);
  const plan = arrange(drawing);
  let latest = null;
  const desk = wireConsole(root, plan, act, () => latest && marks.forEach((each) => each.update(latest)));
  const field = drawField(part("field"), plan);
  const scan = showScan(part, drawing, act);
  wireTabs(root, drawing.view);
  const lookAt = panAndZoom(root, [part("mimic"), part("field")], plan);
  const places = new Map([...plan.signals, ...plan.ends].map(({ id, at }) => [id, at]));
  const marks = [drawMimic(part("mimic"), plan, desk), showPicker(part("picker"), plan, desk, lookAt)];
  const parts = [
    desk,
    ...marks,
    field,
    scan,
    showControls(part, drawing, act),
    buildKeys(part("keys"), drawing.keys, act),
    listTrains(part("trains"), drawing, (id) => lookAt(places.get(id)), act),
    wireForms(part, drawing, act),
  ];
  let running = false;

  return {
    help: "Press a round entrance knob, then a square exit button. To cancel, press Cancel and then the knob.",
    update(panel, before) {
      latest = panel;
      for (const each of parts) each.update(panel, before);
      setText(part("warning"), panel.stale ? "⚠ Indications stale" : "");
      if (!running) return;
      if (panel.stale && before.stale === "") sound.tone({ hz: 440, seconds: 0.6, shape: "square", volume: 0.04, fade: false });
      const isNew = (name) => name.startsWith("train_") && !(name in before);
      if ("stale" in before && Object.keys(panel).some(isNew)) sound.tone({ hz: 1320, seconds: 0.8 });
    },
    animate(now, isRunning) {
      running = isRunning;
      root.classList.toggle("paused", !running);
      setText(part("time-of-day"), timeOfDay(drawing, now));
      if (root.dataset.open === "field") field.animate(now);
      if (root.dataset.open === "scan") scan.animate(now);
    },
  };
}

// The locomotive cab.

import { wireButtons } from "./buttons.js";
import { liveChart } from "./chart.js";
import { drawDials } from "./dials.js";
import { wireHandles } from "./handles.js";
import { wireKeyboard } from "./keyboard.js";
import { pipeAt, trainAt } from "./motion.js";
import { readEntries, showRecorder } from "./recorder.js";
import { showRoute } from "./route.js";
import { wireSwitches } from "./switches.js";
import { showUnit } from "./unit.js";
import { drawWindscreen } from "./windscreen.js";

export function mount(root, { drawing, act, ping }) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const windscreen = drawWindscreen(part("windscreen"), drawing);
  const route = showRoute(root, drawing);
  const dials = drawDials(part("speedometer"), part("pipe"));
  const unit = showUnit(root, act, ping);
  const buttons = wireButtons(root, act);
  const handles = wireHandles(root, act);
  const switches = wireSwitches(root, drawing, act);
  const recorder = showRecorder(root, drawing);
  const chart = liveChart(part("chart"));
  wireKeyboard(root, buttons, handles);
  let shown = null;

  return {
    help: "The space bar is the pedal. Click a handle’s position, or use the keys marked on the desk.",
    update(panel, before) {
      shown = panel;
      for (const each of [unit, buttons, handles, switches]) each.update(panel);
      if (panel.records !== before.records || panel[`record_${panel.records}`] !== before[`record_${panel.records}`]) {
        const entries = readEntries(panel);
        recorder.update(entries, panel.records);
        chart.update(entries);
      }
    },
    animate(now, running) {
      if (!shown) return;
      const train = trainAt(shown.motion, now);
      root.classList.toggle("running", running);
      windscreen(train, shown);
      route(train, shown, now);
      dials(train.kmh, shown.limit_kmh, pipeAt(shown, now, drawing.brake_lag_ms));
      unit.animate(now, running);
      buttons.animate(running);
      chart.animate(now);
    },
  };
}

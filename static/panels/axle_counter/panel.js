// The single line, the station master's unit and the technician's instruments.

import { sound } from "../../js/sound.js";
import { showChips } from "./chips.js";
import { wireOrders } from "./orders.js";
import { drawOverview } from "./overview.js";
import { drawScenes } from "./scenes.js";
import { buildScope } from "./scope.js";
import { readConsists, whereNow } from "./stock.js";
import { buildUnit } from "./unit.js";
import { wireViews } from "./views.js";

const SIREN_EVERY_MS = 9000;
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export function mount(root, { drawing, act }) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const order = (action) => root.disabled || act(action);
  const overview = drawOverview(part("overview"), drawing);
  const scenes = drawScenes(root, drawing);
  const unit = buildUnit(root, drawing, order);
  const scope = buildScope(part("scope"), drawing, order);
  const orders = wireOrders(root, drawing, order);
  const chips = showChips(part("chips"), drawing);
  wireViews(part("scope"), drawing.trimmers ? "scope" : "circuit");
  let consists = [];
  let siren = false;
  let wailedAt = -Infinity;
  let drawnAt = null;

  return {
    help: "Select an end, then start the train at its green signal. The scope shows a head's last wheels.",
    update(panel, before) {
      consists = readConsists(panel, drawing);
      siren = panel.siren;
      drawnAt = null;
      for (const each of [overview, scenes, unit, scope, chips, orders]) each.update(panel, before);
    },
    animate(now, running) {
      root.classList.toggle("running", running);
      scope.settle();
      const moment = stillness.matches ? Math.floor(now / 1000) * 1000 : now;
      if (moment !== drawnAt) {
        drawnAt = moment;
        const placed = consists.map((consist) => whereNow(consist, moment));
        overview.show(placed);
        scenes.show(placed);
      }
      if (!siren) wailedAt = -Infinity;
      else if (running && performance.now() - wailedAt > SIREN_EVERY_MS) {
        wailedAt = performance.now();
        for (const [turn, hz] of [620, 830, 620, 830].entries()) {
          sound.tone({ hz, seconds: 0.3, after: turn * 0.3, shape: "triangle", volume: 0.04, fade: false });
        }
      }
    },
  };
}

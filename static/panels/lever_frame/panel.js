// The signal box.

import { setText } from "../../js/dom.js";
import { makeLcd } from "../../js/lcd.js";
import { sound } from "../../js/sound.js";
import { drawDiagram } from "./diagram.js";
import { fillDrawers, fillTable } from "./drawers.js";
import { buildLevers } from "./levers.js";

export function mount(root, { drawing, act }) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const showLcd = makeLcd(part("lcd"));
  const levers = buildLevers(root, drawing.levers, act);
  const diagram = drawing.plan && drawDiagram(part("diagram"), drawing);
  fillTable(part("table"), drawing.levers);
  fillDrawers(part, drawing, act);

  return {
    help: "Click a lever, or type its number, to pull it or put it back. “Catch” lifts the catch handle alone.",
    update(panel, before) {
      levers.update(panel, before);
      diagram?.update(panel);
      showLcd(panel.lcd_1, panel.lcd_2);
      const alarmed = panel.alarm !== "none";
      part("alarm").classList.toggle("on", alarmed);
      setText(part("alarm").lastElementChild, alarmed ? "ALARM" : "Alarm off");
      part("report").querySelector("button").disabled = panel.technician === "out";
      if (panel.beeps > before.beeps) sound.tone({ hz: 1760, seconds: 0.25, shape: "square", volume: 0.04, fade: false });
      if (panel.expected && before.expected === "") {
        for (const after of [0, 0.3]) sound.tone({ hz: 1245, seconds: 0.9, after });
      }
    },
    animate: (now) => diagram?.animate(now),
  };
}

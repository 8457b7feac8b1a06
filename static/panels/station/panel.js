// The station: its diagram, its train board, the PC's screen and the interface card.

import { setText } from "../../js/dom.js";
import { sound } from "../../js/sound.js";
import { buildBench } from "./bench.js";
import { buildBoard } from "./board.js";
import { buildCard } from "./card.js";
import { drawDiagram } from "./diagram.js";
import { buildFaults, buildTabs } from "./drawers.js";
import { buildMonitor } from "./monitor.js";
import { buildPiezo } from "./piezo.js";
import { boardRows, timeOfDay, timetableOf } from "./readings.js";

const HELP = {
  manual: "Accept a train when its platform is clear, and give it its departure when it is ready.",
  traffic: "The trains work the sensors, and the PC signals them. Choose 8× to pass the time.",
  switches: "The four switches on the card stand for the track sensors. Press one, or type 1 to 4.",
  piezo: "Set the amplifier's gain and hold time. Then send a vehicle over the sensor, and read the traces.",
  stepping: "Close a switch on the card, then press Step. A switch stays closed until you press it again.",
  none: "Give a port and a byte in hexadecimal, then press Write or Read. A switch stays closed until you press it again.",
};

export function mount(root, { drawing, act: send }) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const act = (action) => root.disabled || send(action);
  const timetable = timetableOf(drawing);
  const manual = drawing.mode === "manual";
  const tabs = buildTabs(part("tabs"), drawing);
  const pieces = [
    drawDiagram(part("mimic"), drawing),
    buildBoard(part, drawing, act),
    buildMonitor(part, drawing, timetable),
    buildCard(root, part, drawing, act),
    buildBench(part, act),
    ...(drawing.piezo ? [buildPiezo(part, drawing.piezo, act)] : []),
  ];
  part("correct-lists").hidden = manual || !drawing.traffic || drawing.program === "none";
  part("correct-lists").addEventListener("click", () => act({ do: "correct_lists" }));
  buildFaults(part("faults"), drawing.faults, act);
  root.classList.toggle("manual", manual);
  let audible = false;
  let offered = null;
  let { program } = drawing;

  return {
    get help() {
      if (drawing.piezo) return HELP.piezo;
      return HELP[program] ?? HELP[manual ? "manual" : drawing.traffic ? "traffic" : "switches"];
    },
    update(panel) {
      program = panel.program;
      const rows = boardRows(panel, timetable);
      if (offered === null) tabs.show(drawing.piezo ? "piezo" : panel.program === "running" ? "board" : "bench");
      for (const piece of pieces) piece.update(panel, rows);
      const now = rows.filter((row) => row.state === "offered").map((row) => row.number);
      if (audible && offered && now.some((number) => !offered.includes(number))) {
        for (const after of [0, 0.3]) sound.tone({ hz: 1245, seconds: 0.9, after });
      }
      offered = now;
    },
    animate(now, running) {
      audible = running;
      setText(part("time"), timeOfDay(drawing.start_s + Math.floor(now / 1000), true));
      for (const piece of pieces) piece.animate?.(now, running);
    },
  };
}

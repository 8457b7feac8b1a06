// The signal box.

import { setText } from "../../js/dom.js";
import { makeLcd } from "../../js/lcd.js";
import { sound } from "../../js/sound.js";
import { showProof, writeLocking } from "./design.js";
import { drawDiagram } from "./diagram.js";
import { fillDrawers } from "./drawers.js";
import { showDrive } from "./drive.js";
import { buildFinder } from "./finder.js";
import { buildLevers } from "./levers.js";
import { showLocking } from "./locking.js";
import { showMechanism } from "./mechanism.js";
import { offerViews } from "./views.js";

// How many levers fit beside the instruments: at full size, and close together.
const MOST_AT_FULL_SIZE = 6;
const MOST_AT_FULL_SIZE_IN_A_DESIGN = 3;
const MOST_BESIDE = 12;

export function mount(root, { drawing, act }) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const design = drawing.design ?? false;
  const long = drawing.levers.length > MOST_BESIDE;
  const compact = drawing.levers.length > (design ? MOST_AT_FULL_SIZE_IN_A_DESIGN : MOST_AT_FULL_SIZE);
  const geared = "bars" in drawing;
  const middling = compact && !long && !design;
  for (const [name, on] of Object.entries({ design, long, middling, compact, bare: !drawing.plan, geared })) root.classList.toggle(name, on);

  const showLcd = makeLcd(part("lcd"));
  const levers = buildLevers(root, drawing.levers, act, compact);
  const diagram = drawing.plan && drawDiagram(part("diagram"), drawing);
  const locking = design ? writeLocking(part, drawing.levers, act) : showLocking(part, drawing.levers, compact);
  const finder = long ? buildFinder(part, drawing.levers, levers.elements, locking.turnTo) : null;
  const proof = showProof(part, act);
  const listTrains = fillDrawers(part, drawing, act);
  const mechanism = geared ? showMechanism(root, part, drawing, act) : null;
  const drive = drawing.drive_circuit ? showDrive(part("drive")) : null;
  const views = [[mechanism, "Locking mechanism", "mechanism"], [drive, "Point motor circuit", "drive"], [diagram, "Box diagram", "diagram"]].filter(([view]) => view);
  for (const [, , name] of views) part(name).hidden = false;
  offerViews(part("views"), views.map(([, title, name]) => [title, part(name)]));
  const halfWay = geared ? ` ${compact ? "½" : "“Half”"} stops half way.` : "";
  let audible = false;

  return {
    help: design
      ? "Write the locking in the table, try it on the levers, then press “Prove it”."
      : `Click a lever, or type its number, to pull it or put it back. ${compact ? "▲" : "“Catch”"} lifts the catch handle alone.${halfWay}`,
    update(panel, before) {
      levers.update(panel, before, audible);
      for (const each of [diagram, locking, finder, mechanism, drive]) each?.update(panel, before);
      proof(panel);
      listTrains(panel);
      part("task").hidden = !panel.task;
      setText(part("task"), panel.task ?? "");
      showLcd(panel.lcd_1, panel.lcd_2);
      const alarmed = panel.alarm !== "none";
      part("alarm").classList.toggle("on", alarmed);
      setText(part("alarm").lastElementChild, alarmed ? "ALARM" : "Alarm off");
      part("report").querySelector("button").disabled = panel.technician === "out";
      if (!audible) return;
      if (panel.beeps > before.beeps) sound.tone({ hz: 1760, seconds: 0.25, shape: "square", volume: 0.04, fade: false });
      if (panel.expected && before.expected === "") {
        for (const after of [0, 0.3]) sound.tone({ hz: 1245, seconds: 0.9, after });
      }
    },
    animate(now, running) {
      audible = running;
      diagram?.animate(now);
      mechanism?.animate();
    },
  };
}

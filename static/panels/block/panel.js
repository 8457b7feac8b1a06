// Block working: one signal box on the line, or the instructor's view of all of them.

import { svg } from "../../js/dom.js";
import { drawDiagram } from "../lever_frame/diagram.js";
import { buildLevers } from "../lever_frame/levers.js";
import { fillDesk } from "./desk.js";
import { showLookout } from "./lookout.js";
import { buildNeighbour } from "./neighbour.js";
import { drawOverview } from "./overview.js";
import { offerTraffic } from "./traffic.js";

export function mount(root, { drawing, act }) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  // A box is a lever frame, and is painted like one.
  root.classList.add("lever_frame", "compact");
  part(drawing.is_overview ? "overview" : "box").hidden = false;
  const traffic = part(drawing.is_overview ? "line-traffic" : "traffic");
  if (traffic) offerTraffic(traffic, drawing, act);
  if (drawing.is_overview) return drawOverview(part("overview").querySelector("svg"), drawing);

  const levers = buildLevers(root, drawing.levers, act, true);
  const diagram = drawDiagram(part("diagram"), drawing);
  const marks = markDiagram(part("diagram").querySelector("svg"), drawing);
  const neighbours = Object.keys(drawing.sections).map((side) => buildNeighbour(root, side, drawing, act));
  const others = [showLookout(part), fillDesk(part, drawing, act), marks, diagram];
  let audible = false;

  return {
    help: "Tap a bell with the F and J keys, or choose a code and press Ring. Click a lever, or type its number.",
    update(panel, before) {
      for (const each of [levers, ...neighbours, ...others]) each.update(panel, before, audible);
    },
    animate(now, running) {
      audible = running;
      diagram.animate(now);
    },
  };
}

// What a frame's own diagram does not have: the box, the clearing points and any obstruction.
function markDiagram(picture, { box_x, clearing_x, home_x }) {
  const lineY = { down: 0, up: 54 };
  const trees = {};
  const marks = svg("g", {}, svg("path", { class: "cabin", d: `M${box_x - 17} -20v-24l17 -12l17 12v24ZM${box_x - 11} -42h22v9h-22Z` }));
  for (const [line, y] of Object.entries(lineY)) {
    const way = line === "down" ? 1 : -1;
    trees[line] = svg("g", { class: "tree", transform: `translate(${home_x[line] + 50 * way} ${y})` }, svg("path", { d: "M-14 -14L14 14M14 -14L-14 14" }));
    marks.append(
      svg("path", { class: "clearing-point", d: `M${clearing_x[line]} ${y - 10}v20` }),
      svg("text", { class: "label", x: clearing_x[line], y: y + (line === "down" ? -15 : 27) }, "CP"),
      trees[line],
    );
  }
  picture.lastElementChild.before(marks);
  return {
    update(panel) {
      for (const [line, tree] of Object.entries(trees)) tree.classList.toggle("fallen", panel.obstructed.split(",").includes(line));
    },
  };
}

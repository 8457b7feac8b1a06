// The window, where a train's tail lamp is seen, and the list of trains to come.

import { html, setText } from "../../js/dom.js";

const SEEN = { "": "tail lamp seen", no_tail_lamp: "no tail lamp", door_open: "a door is open", divided: "in two parts" };

export const trainsIn = (panel) => panel.train_list.split(",").filter(Boolean).map((each) => each.split(" "));

export function showLookout(part) {
  return {
    update(panel, before) {
      const seen = panel.window_train ? `${panel.window_train}: ${SEEN[panel.window_defect]}` : "No train has passed";
      part("window").dataset.defect = panel.window_train ? panel.window_defect : "nothing";
      part("window").setAttribute("aria-label", `Window. ${seen}.`);
      setText(part("seen"), seen);
      if (panel.train_list === before.train_list) return;
      const trains = trainsIn(panel).map(([name, way]) => html("li", {}, html("strong", {}, name), way === "down" ? " down →" : " ← up"));
      part("train-list").replaceChildren(...(trains.length ? trains : [html("li", {}, "No more trains")]));
    },
  };
}

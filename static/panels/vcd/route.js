// What is ahead, in words, and how far the train would take to stop.

import { html, setText } from "../../js/dom.js";

const ROWS = 3;
const RELEASED_BAR = 5;
const ASPECTS = { red: "DANGER", yellow: "caution", green: "clear" };

function distance(metres) {
  if (metres >= 1000) return `${(metres / 1000).toFixed(1)} km`;
  return `${metres > 200 ? Math.round(metres / 10) * 10 : Math.round(metres)} m`;
}

function brakingForMs({ brake, penalty_brake, pipe_from_bar, pipe_since_ms }, now) {
  if (!brake && !penalty_brake) return 0;
  return pipe_from_bar < RELEASED_BAR ? Infinity : now - pipe_since_ms;
}

export function showRoute(root, drawing) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const things = [
    ...drawing.limits.map(({ at_m, kmh }) => ({ at_m, kind: "board", text: `Limit ${kmh}` })),
    ...drawing.whistle_boards_m.map((at_m) => ({ at_m, kind: "whistle", text: "Whistle board" })),
    ...drawing.signals.map(({ at_m, name }) => ({ at_m, kind: "post", text: `Signal ${name}`, name })),
    ...drawing.stations.map(({ at_m, name, within_m }) => ({ at_m, kind: "stop", text: `Stop: ${name}`, lingers: within_m })),
    ...(drawing.end_m ? [{ at_m: drawing.end_m, kind: "end", text: "End of section" }] : []),
  ].sort((a, b) => a.at_m - b.at_m);
  const rows = Array.from({ length: ROWS }, () => html("li", {}, html("i"), html("span"), html("b")));
  part("ahead").append(...rows);

  function showRow(row, thing, metres, panel) {
    const aspect = thing.name && thing.name === panel.signal ? panel.aspect : "";
    const away = thing.at_m - metres;
    row.className = `${thing.kind} ${aspect}`;
    setText(row.children[1], aspect ? `${thing.name} ${ASPECTS[aspect]}` : thing.text);
    setText(row.children[2], away < 0 ? `${distance(-away)} past` : distance(away));
  }

  return ({ metres, mps }, panel, now) => {
    const ahead = things.filter(({ at_m, lingers = 0 }) => at_m + lingers > metres);
    rows.forEach((row, index) => {
      row.hidden = !ahead[index];
      if (ahead[index]) showRow(row, ahead[index], metres, panel);
    });
    part("ahead").parentElement.hidden = !ahead.length;
    part("limit").hidden = !panel.limit_kmh;
    setText(part("limit").lastElementChild, String(panel.limit_kmh));

    // The brake takes a moment to bite.
    const lagS = (drawing.brake_lag_ms - Math.min(brakingForMs(panel, now), drawing.brake_lag_ms)) / 1000;
    for (const cell of root.querySelectorAll("[data-stops]")) {
      setText(cell, distance(mps * lagS + (mps * mps) / (2 * drawing.braking_mps2[cell.dataset.stops])));
    }
    const call = panel.calling_at ? "Doors open: wait for the guard" : panel.whistle_due ? "Whistle board" : "";
    part("call").hidden = !call;
    setText(part("call"), call);
  };
}

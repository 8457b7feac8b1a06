// The individual switch keys: normal, centre and reversed, with a collar for each.

import { html, setText } from "../../js/dom.js";

const POSITIONS = { normal: "N", centre: "C", reversed: "R" };

export function buildKeys(shelf, keys, act) {
  const updates = keys.map(({ id }) => {
    const turns = Object.entries(POSITIONS).map(([position, letter]) => {
      const button = html("button", { type: "button", "aria-label": `Key ${id} ${position}` }, letter);
      button.addEventListener("click", () => button.getAttribute("aria-pressed") === "true" || act({ do: "key", switch: id, position }));
      return [position, button];
    });
    const collar = html("button", { type: "button", class: "key-collar", "aria-label": `Collar key ${id}` }, "Collar");
    collar.addEventListener("click", () => act({ do: "collar", switch: id, on: collar.getAttribute("aria-pressed") !== "true" }));
    const shows = html("span", { class: "shows" });
    const key = html("div", { class: "key" }, html("p", {}, html("b", {}, id), shows), html("i", { class: "dial" }),
      html("div", { class: "turns" }, ...turns.map(([, button]) => button)), collar);
    shelf.append(key);
    return (panel) => {
      const state = panel[`switch_${id}`];
      Object.assign(key.dataset, { position: panel[`key_${id}`], shows: state, collar: panel[`collar_key_${id}`] });
      setText(shows, state);
      collar.setAttribute("aria-pressed", panel[`collar_key_${id}`]);
      for (const [position, button] of turns) button.setAttribute("aria-pressed", position === panel[`key_${id}`]);
    };
  });
  if (!keys.length) shelf.append(html("p", {}, "This layout has no switches."));
  return { update: (panel) => updates.forEach((update) => update(panel)) };
}

// The tabs that choose between the box diagram and the drawings of the equipment.
// They are not buttons, because a replay disables those and its viewer still needs the tabs.

import { html } from "../../js/dom.js";

export function offerViews(list, views) {
  if (views.length < 2) return;
  const tabs = views.map(([name]) => html("span", { role: "tab" }, name));

  function choose(chosen) {
    tabs.forEach((tab, index) => {
      tab.setAttribute("aria-selected", index === chosen);
      tab.tabIndex = index === chosen ? 0 : -1;
      views[index][1].hidden = index !== chosen;
    });
  }

  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => choose(index));
    tab.addEventListener("keydown", ({ key }) => {
      const next = index + { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!tabs[next]) return;
      choose(next);
      tabs[next].focus();
    });
  });
  list.replaceChildren(...tabs);
  list.hidden = false;
  choose(0);
}

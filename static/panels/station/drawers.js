// The desk's tabs, and the faults that free play offers.

import { html, setText } from "../../js/dom.js";

export function buildTabs(list, drawing) {
  if (drawing.mode === "manual") list.querySelector("#tab-bench").remove();
  if (!drawing.piezo) list.querySelector("#tab-piezo").remove();
  const tabs = [...list.children];
  function show(name) {
    for (const tab of tabs) {
      const chosen = tab.id === `tab-${name}`;
      tab.setAttribute("aria-selected", chosen);
      tab.tabIndex = chosen ? 0 : -1;
      document.getElementById(tab.getAttribute("aria-controls")).hidden = !chosen;
    }
  }
  tabs.forEach((tab, place) => {
    tab.addEventListener("click", () => show(tab.id.slice("tab-".length)));
    tab.addEventListener("keydown", (event) => {
      const stride = { ArrowRight: 1, ArrowLeft: -1, Enter: 0, " ": 0 }[event.key];
      if (stride === undefined) return;
      event.preventDefault();
      const next = tabs.at((place + stride) % tabs.length);
      next.focus();
      next.click();
    });
  });
  return { show };
}

export function buildFaults(form, faults, act) {
  if (!form) return;
  const { fault, repair } = form.elements;
  const said = form.querySelector("p");
  fault.append(...faults.map(([label], place) => html("option", { value: place }, label)));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const [label, action] = faults[fault.value];
    act(action);
    setText(said, `${label}.`);
  });
  repair.addEventListener("click", () => {
    act({ do: "repair" });
    setText(said, "Everything is repaired.");
  });
}

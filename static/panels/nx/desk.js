// The desk's tabs, and its forms for the maintainer, trains and faults.

import { setText } from "../../js/dom.js";
import { option } from "./words.js";

// Tabs only change the view, so they are not buttons: a disabled panel, as in a replay, keeps them.
export function wireTabs(root, first) {
  const tabs = [...root.querySelectorAll("[data-tab]")];
  function open(name) {
    root.dataset.open = name;
    for (const tab of tabs) {
      const isOpen = tab.dataset.tab === name;
      tab.setAttribute("aria-selected", isOpen);
      tab.tabIndex = isOpen ? 0 : -1;
      root.querySelector(`#${tab.getAttribute("aria-controls")}`).hidden = !isOpen;
    }
  }
  tabs.forEach((tab, index) => {
    tab.addEventListener("click", () => open(tab.dataset.tab));
    tab.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      const next = tabs.at((index + step) % tabs.length);
      open(next.dataset.tab);
      next.focus();
    });
  });
  open(first);
}

// Two lists in a form, of which the first decides what the second offers.
function linkLists(form, [first, second], choices, optionsFor, submit) {
  const [one, other] = [form.elements.namedItem(first), form.elements.namedItem(second)];
  const fill = () => other.replaceChildren(...optionsFor(one.value));
  one.append(...choices);
  one.addEventListener("change", fill);
  fill();
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    if (other.value) submit({ [first]: one.value, [second]: other.value });
  });
}

export function wireForms(part, drawing, act) {
  const items = {
    pair: [["main", "Main pair"], ["spare", "Spare pair"]],
    station: drawing.stations.map(({ number }) => [number, `Station ${number}`]),
    switch: drawing.keys.map(({ id }) => [id, `Switch ${id}`]),
    track: drawing.circuits.map((name) => [name, `Track ${name}`]).sort(([a], [b]) => a.localeCompare(b)),
    signal: drawing.signals.map(({ id, name }) => [id, `Signal ${name}`]),
  };
  const placesFor = (fault) => items[drawing.faults.find(({ id }) => id === fault).of].map((item) => option(...item));
  const faultForm = (name, faults) =>
    linkLists(part(name), ["fault", "item"], faults.map(({ id, text }) => option(id, text)), placesFor, (values) => act({ do: name, ...values }));
  // A flicker is over before anyone could attend to it.
  faultForm("report", drawing.faults.filter(({ id }) => id !== "track_flicker"));

  const automatic = part("automatic");
  if (automatic) {
    const ends = new Map(drawing.ends.map((end) => [end.id, end]));
    const starts = drawing.ends.filter((end) => end.leads_to.length).map(({ id, name }) => option(id, name));
    const reached = (start) => (ends.get(start)?.leads_to ?? []).map((id) => option(id, ends.get(id).name));
    linkLists(part("send"), ["start", "to"], starts, reached, (values) => act({ do: "send_train", ...values }));
    // Only a scenario can leave a wagon on the line.
    faultForm("inject", drawing.faults.filter(({ id }) => id !== "obstruction"));
    automatic.addEventListener("click", () => act({ do: "automatic", on: automatic.getAttribute("aria-pressed") !== "true" }));
    part("clear").addEventListener("click", () => act({ do: "clear_line" }));
    part("repair").addEventListener("click", () => act({ do: "repair" }));
  }
  return {
    update(panel) {
      setText(part("maintainer"), panel.maintainer === "out" ? "The maintainer is out on your call." : "The maintainer is free.");
      automatic?.setAttribute("aria-pressed", panel.automatic);
    },
  };
}

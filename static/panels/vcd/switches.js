// The switches away from the desk, and free play's faults.

import { html, setText } from "../../js/dom.js";

export function wireSwitches(root, drawing, act) {
  const find = (kind, name) => root.querySelector(`[data-${kind}="${name}"]`);
  const otherPedal = root.querySelector("[data-other-pedal]");
  let panel = null;
  // Breaking the seal takes two clicks, as the wire makes it take two movements.
  let gripped = false;

  function show(name, thrown, says, offer) {
    find("toggle", name).classList.toggle("thrown", thrown);
    setText(find("says", name), says);
    setText(find("switch", name), offer);
  }

  function paint() {
    const sealed = panel.seal === "intact";
    const bypass = !sealed ? "Turn to bypass" : gripped ? "Confirm: bypass" : "Break the seal";
    show("power", panel.power, panel.power ? "On" : "Off", panel.power ? "Switch off" : "Switch on");
    show("bypass", panel.bypass, `${panel.bypass ? "Bypassed" : "Normal"}, seal ${panel.seal}`, panel.bypass ? "Turn to normal" : bypass);
    show("cab", panel.cab === 2, `Cab ${panel.cab} active`, `Change to cab ${3 - panel.cab}`);
    find("toggle", "bypass").classList.toggle("sealed", sealed);
    setText(otherPedal, `Try cab ${3 - panel.cab}’s pedal`);
  }

  function grip(now) {
    gripped = now;
    paint();
  }

  find("switch", "power").addEventListener("click", () => act({ do: "power", on: !panel.power }));
  find("switch", "cab").addEventListener("click", () => act({ do: "change_cab", cab: 3 - panel.cab }));
  otherPedal.addEventListener("click", () => act({ do: "pedal", cab: 3 - panel.cab }));
  find("switch", "bypass").addEventListener("blur", () => grip(false));
  find("switch", "bypass").addEventListener("click", () => {
    grip(panel.seal === "intact" && !gripped);
    if (!gripped) act({ do: "bypass", on: !panel.bypass });
  });

  const faults = root.querySelector("[data-faults]");
  const offers = Object.entries(drawing.faults).map(([fault, label]) => [label, { do: "inject", fault }]);
  for (const [label, action] of faults ? [...offers, ["Repair all", { do: "repair" }]] : []) {
    const button = html("button", { type: "button" }, label);
    button.addEventListener("click", () => {
      faults.open = false;
      faults.firstElementChild.focus();
      act(action);
    });
    faults.lastElementChild.append(button);
  }

  return {
    update(next) {
      panel = next;
      paint();
    },
  };
}

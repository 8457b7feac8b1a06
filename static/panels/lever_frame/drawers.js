// The drawers beside the frame: the technician, and free play's controls.

import { html } from "../../js/dom.js";

export function fillDrawers(part, drawing, act) {
  faultForm(part("report"), "report", drawing, act);
  if (!part("inject")) return;
  faultForm(part("inject"), "inject", drawing, act);
  part("repair").addEventListener("click", () => act({ do: "repair" }));
  part("traffic").hidden = !drawing.services.length;
  const clear = { label: "Take all trains off", action: { do: "clear_line" } };
  for (const { label, action } of [...drawing.services, clear]) {
    const button = html("button", { type: "button" }, label);
    button.addEventListener("click", () => {
      part("traffic").open = false;
      act(action);
    });
    part("traffic").querySelector(".choices").append(button);
  }
}

function faultForm(form, name, { levers, faults }, act) {
  const { lever, fault } = form.elements;
  lever.append(...levers.map(({ number, description }) => new Option(`${number} ${description}`, number)));
  const offerFaults = () => {
    const { type } = levers[lever.selectedIndex];
    const chosen = fault.value;
    const possible = faults.filter(({ on }) => !on.length || on.includes(type));
    fault.replaceChildren(...possible.map((each) => new Option(each.label, each.name, false, each.name === chosen)));
  };
  offerFaults();
  lever.addEventListener("change", offerFaults);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    form.closest("details").open = false;
    act({ do: name, lever: Number(lever.value), fault: fault.value });
  });
}

// The drawers beside the frame: the technician, the drivers, and free play's controls.

import { html } from "../../js/dom.js";

export function fillDrawers(part, drawing, act) {
  faultForm(part("report"), "report", drawing, act);
  if (part("inject")) freePlay(part, drawing, act);
  return driverForm(part("driver"), drawing.destinations ?? [], act);
}

// Returns a function that keeps its list of trains up to date.
function driverForm(form, destinations, act) {
  const { train, to } = form.elements;
  let listed = null;
  form.closest("details").hidden = !destinations.length;
  to.append(...destinations.map((name) => new Option(name)));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    form.closest("details").open = false;
    act({ do: "tell_driver", train: train.value, to: to.value });
  });
  return (panel) => {
    if (panel.trains === listed) return;
    listed = panel.trains;
    const [chosen, names] = [train.value, listed ? listed.split(",").map((number) => panel[`train_${number}_name`]) : []];
    train.replaceChildren(...names.map((name) => new Option(name, name, false, name === chosen)));
    if (!names.length) train.append(new Option("No train is here", ""));
    form.querySelector("button").disabled = !names.length;
  };
}

function freePlay(part, drawing, act) {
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

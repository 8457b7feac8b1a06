// The mimic's knobs and exits again, as a row of buttons that are large enough for a finger.

import { html } from "../../js/dom.js";

const ASKS = { route: "Entrance", call_on: "Call on at", cancel: "Cancel at", fleet: "Fleet", collar: "Collar", hand: "Wave on at" };

export function showPicker(row, plan, desk, lookAt) {
  const places = [...plan.signals, ...plan.ends];
  let [shown, asked] = [null, null];

  function button(place, text, label, press) {
    const made = html("button", { type: "button", "aria-label": label }, text);
    made.addEventListener("click", () => {
      press(place.id);
      lookAt(place.at);
    });
    return made;
  }

  return {
    update(panel) {
      const pressed = ["route", "call_on", "hand"].includes(desk.mode()) && places.find(({ id }) => id === desk.pressed());
      const trains = ({ id }) => (pressed ? "" : (panel[`berth_${id}`] ?? ""));
      const offered = pressed ? places.filter(({ id }) => desk.isLit(id)) : desk.mode() === "collar" ? places : plan.signals;
      // The signals that trains are heading for come first.
      const sorted = offered.toSorted((one, other) => Boolean(trains(other)) - Boolean(trains(one)));
      const ask = pressed ? `${pressed.name} to` : ASKS[desk.mode()];
      const now = JSON.stringify([ask, sorted.map((place) => [place.id, trains(place)])]);
      if (now === shown) return;
      shown = now;
      const buttons = sorted.map((place) => {
        const made = button(place, place.name, `Choose ${place.name}`, pressed || !plan.signals.includes(place) ? desk.pressExit : desk.pressKnob);
        if (trains(place)) made.append(html("small", {}, trains(place)));
        return made;
      });
      if (pressed) buttons.unshift(button(pressed, "✕", `Let go of ${pressed.name}`, desk.pressKnob));
      row.replaceChildren(html("b", {}, ask), ...buttons);
      if (ask !== asked) row.scrollLeft = 0;
      asked = ask;
    },
  };
}

// The strip under the mimic: what a press does, typed routes, and the code line's switches.

import { setText } from "../../js/dom.js";

export function wireConsole(root, plan, act, onChoice) {
  const part = (name) => root.querySelector(`[data-${name}]`);
  const all = (name) => [...root.querySelectorAll(`[data-${name}]`)];
  let [panel, mode] = [{}, "route"];
  // The knob that was pressed for a hand signal. The machine knows nothing of it until the exit.
  let waved = null;

  function choose(next, signal = null) {
    [mode, waved] = [next, signal];
    onChoice();
    for (const button of all("press")) button.setAttribute("aria-pressed", button.dataset.press === mode);
  }

  const collar = (id) => act({ do: "collar", button: id, on: !panel[`collar_button_${id}`] });

  function pressKnob(signal, how = mode) {
    if (root.disabled) return;
    if (how === "hand" && waved && waved !== signal) return pressExit(signal);
    if (how === "hand") return choose("hand", waved ? null : signal);
    if (how === "cancel") act({ do: panel.entrance === signal ? "entrance" : "cancel", signal });
    else if (how === "fleet") act({ do: "fleet", signal, on: panel[`knob_${signal}`] !== "fleeted" });
    else if (how === "collar") collar(signal);
    // A knob beside a lit exit button is taken for that button, which a finger easily misses.
    else if (how === "route" && panel[`exit_${signal}`]) act({ do: "exit", to: signal });
    else act({ do: "entrance", signal, call_on: how === "call_on" });
    choose("route");
  }

  function pressExit(to) {
    if (root.disabled) return;
    if (mode === "collar") collar(to);
    else if (waved) act({ do: "hand_signal", signal: waved, to });
    else if (["cancel", "fleet", "hand"].includes(mode) && `knob_${to}` in panel) return pressKnob(to);
    else act({ do: "exit", to });
    choose("route");
  }

  // One name presses that knob or button. Two are an entrance and an exit.
  function pressTyped(text) {
    const find = (places, name) => places.find((place) => place.name.toLowerCase() === name.toLowerCase());
    const exits = [...plan.signals, ...plan.ends];
    const single = find(exits, text);
    if (single) {
      (plan.signals.includes(single) ? pressKnob : pressExit)(single.id);
      return true;
    }
    const words = text.split(/\s+/).filter((word) => word.toLowerCase() !== "to");
    for (let cut = 1; cut < words.length && ["route", "call_on", "hand"].includes(mode); cut++) {
      const [entrance, exit] = [find(plan.signals, words.slice(0, cut).join(" ")), find(exits, words.slice(cut).join(" "))];
      if (!entrance || !exit) continue;
      if (mode === "hand") waved = entrance.id;
      else if (panel.entrance !== entrance.id) act({ do: "entrance", signal: entrance.id, call_on: mode === "call_on" });
      pressExit(exit.id);
      return true;
    }
    return false;
  }

  const typed = part("typed").elements.names;
  typed.addEventListener("input", () => typed.setCustomValidity(""));
  part("typed").addEventListener("submit", (event) => {
    event.preventDefault();
    if (pressTyped(typed.value.trim())) typed.value = "";
    else typed.setCustomValidity("Type a signal’s name, or an entrance and an exit with a space between.");
    typed.reportValidity();
  });
  for (const button of all("press")) button.addEventListener("click", () => choose(button.dataset.press));
  for (const button of all("pair")) {
    button.addEventListener("click", () => panel.pair === button.dataset.pair || act({ do: "select_pair", pair: button.dataset.pair }));
  }
  part("resend").addEventListener("click", () => act({ do: "resend" }));

  return {
    pressKnob,
    pressExit,
    mode: () => mode,
    // The knob that is waiting for its exit, and whether a place is an exit that it can have.
    pressed: () => waved ?? panel.entrance,
    isLit: (id) => (waved ? plan.signals.find((signal) => signal.id === waved).exits.includes(id) : Boolean(panel[`exit_${id}`])),
    update(next) {
      panel = next;
      for (const button of all("pair")) button.setAttribute("aria-pressed", button.dataset.pair === panel.pair);
      part("sending").classList.toggle("on", panel.sending);
      setText(part("sending").lastElementChild, panel.start_stored ? "Start stored" : panel.sending ? "Sending" : "Line idle");
    },
  };
}

// The circuit of the point motor that was last pulsed, with what each meter read.
// The parts are drawn in the template. This gives them their values and their movement.

import { setText } from "../../js/dom.js";

// The real pulse is over too soon to be seen.
const SHOWN_PULSE_MS = 900;
const WINDING_X = { normal: 85, reversed: 175 };
const ARMATURE_X = { normal: -24, moving: 0, reversed: 24 };
const figure = (value) => `${value}`.replace("-", "−");

// A pulse of some share of the full height, and the kick that follows it. A large kick goes off the scale.
function trace(share, kick = 0) {
  const dip = Math.min(-kick * 4, 14);
  return `M0 24H50V${24 - share * 20}H140V${24 + dip}${dip > 4 ? "l4 -14" : "h14V24"}H220`;
}

export function showDrive(holder) {
  const part = (name) => holder.querySelector(`[data-${name}]`);
  let timer = null;

  return {
    update(panel, before) {
      const [lever, to, pin, coil, current, kick, volts, amps] =
        ["lever", "to", "pin_v", "coil_v", "op_amp_ma", "kick_v", "winding_v", "winding_a"].map((name) => panel[`drive_${name}`]);
      const lie = panel[`points_${lever}`] ?? "normal";
      const blades = lie === "moving" ? "between their two positions" : lie;
      setText(part("pulse"), lever ? `Last pulse: points ${lever}, ${to} winding. The blades are ${blades}.` : "Work a black lever. The meters hold what they read during its pulse.");
      const stages = {
        pin: [`${pin} V`, trace(pin / 5), pin],
        amp: [`${current} mA`, trace(current / 60), current],
        coil: [`${coil} V, then a kick of ${figure(kick)}\u00a0V`, trace(coil / 5, kick), coil],
        motor: [`${volts} V and ${amps} A`, trace(amps / 3), volts],
      };
      for (const [name, [text, line, live]] of Object.entries(stages)) {
        setText(part(name).querySelector("b"), lever ? text : "No pulse yet");
        part(name).querySelector(".trace").setAttribute("d", line);
        part(name).classList.toggle("live", live > 0);
      }
      const x = WINDING_X[to] ?? WINDING_X.reversed;
      part("feed").setAttribute("d", `M0 35H20V12H${x}V26M${x} 62V88H54M30 88H0`);
      part("armature").setAttribute("transform", `translate(${ARMATURE_X[lie]})`);
      holder.classList.toggle("closes", volts > 0);
      if (panel.drive_pulses > before.drive_pulses) {
        holder.classList.add("pulsing");
        clearTimeout(timer);
        timer = setTimeout(() => holder.classList.remove("pulsing"), SHOWN_PULSE_MS);
      }
    },
  };
}

// Inside the unit: the 89C51's pins, the codes that pass through the 8255, and the light in each fibre.

import { html, setText } from "../../js/dom.js";

const COLUMNS = 16;
const hex = (value) => value.toString(16).toUpperCase().padStart(2, "0");
const dbm = (value) => `${value.toFixed(1).replace("-", "−")} dBm`;

export function showChips(element, { port_1: names, link, copper }) {
  const part = (name) => element.querySelector(`[data-${name}]`);
  // The highest pin is on the left, as in a written number.
  const pins = [...names, "Spare"].map((name, bit) => html("li", {}, html("span", {}, `P1.${bit}`), html("b"), html("span", {}, name)));
  part("pins").append(...pins.toReversed());
  const column = (...texts) => html("li", {}, ...texts.map((text) => html("span", {}, text)));
  const codes = Array.from({ length: COLUMNS }, () => column("", "", ""));
  // Each half has its own headings, so that the two can stand one above the other on a phone.
  part("codes").append(...[0, COLUMNS / 2].flatMap((from) => [column("Letter", "Sent", "At pins"), ...codes.slice(from, from + COLUMNS / 2)]));
  setText(part("budget"), `Sent at ${dbm(link.launch_dbm)}; the receiver needs ${dbm(link.sensitivity_dbm)}`);

  return {
    update(panel) {
      setText(part("port"), `Port 1 is ${hex(panel.port_1)}h. Pin P2.0 is ${panel.select === "a" ? 0 : 1}.`);
      for (const [bit, pin] of pins.entries()) {
        const level = (panel.port_1 >> bit) & 1;
        setText(pin.children[1], String(level));
        pin.classList.toggle("high", level === 1);
      }
      for (const [place, { children }] of codes.entries()) {
        const [sent, shown] = [panel.sent_1[place], panel.lcd_1[place] ?? " "];
        const texts = sent ? [sent, hex(sent.charCodeAt(0)), hex(shown.charCodeAt(0))] : ["", "", ""];
        texts.forEach((text, row) => setText(children[row], text));
      }
      for (const meter of element.querySelectorAll("[data-light]")) {
        const end = meter.dataset.light;
        const light = panel[`light_${end}`];
        const reading = copper.includes(end) ? "telephone cable" : light === null ? "fibre, no light" : `fibre, ${dbm(light)}`;
        setText(meter, `Head ${end.toUpperCase()}: ${reading}`);
      }
    },
  };
}

// The card bench: one bus cycle at a time, and the service routine one line at a time.

import { setText } from "../../js/dom.js";
import { byteRow } from "./bytes.js";
import { hex, listOf } from "./readings.js";

function readHex(input, most) {
  const digits = /^(?:0x)?([0-9a-f]+)h?$/i.exec(input.value.trim())?.[1];
  const value = digits ? parseInt(digits, 16) : Infinity;
  input.setCustomValidity(value <= most ? "" : `Give a hexadecimal number from 0 to ${hex(most)}.`);
  return input.reportValidity() ? value : null;
}

function buildTransceiver(part) {
  const [slot, card] = ["A slot", "B card"].map((label) => byteRow(part("sides"), label));
  return (panel) => {
    const [enable, direction, slotByte = null, cardByte = null] = listOf(panel.transceiver).map(Number);
    const flow = enable ? "It is switched off, so the two sides are apart." : `It carries bytes ${direction ? "from the slot to the card" : "from the card to the slot"}.`;
    slot(slotByte);
    card(cardByte);
    setText(part("pins"), panel.transceiver ? `E ${enable} · DR ${direction}` : "");
    setText(part("flow"), panel.transceiver ? flow : "Write or read a byte to see it pass.");
  };
}

export function buildBench(part, act) {
  const showTransceiver = buildTransceiver(part);
  const form = part("ports");
  const { port, value, read } = form.elements;
  let stepping = false;
  form.addEventListener("input", ({ target }) => target.setCustomValidity(""));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const address = readHex(port, 0xffff);
    const byte = address === null ? null : readHex(value, 0xff);
    if (byte === null) return;
    act({ do: "write_port", port: address, value: byte });
    if (document.activeElement === value) value.select();
  });
  read.addEventListener("click", () => {
    const address = readHex(port, 0xffff);
    if (address !== null) act({ do: "read_port", port: address });
  });
  part("stepping").addEventListener("click", () => act({ do: "program", state: stepping ? "running" : "stepping" }));
  part("step").addEventListener("click", () => act({ do: "step" }));

  return {
    update(panel) {
      const [way, address, byte, device] = listOf(panel.bus);
      const cycle = way && `${way.toUpperCase()} ${hex(Number(address), 4)} ${way === "in" ? "→" : "←"} ${hex(Number(byte))}`;
      const picked = device === "spare" ? `spare-${address & 4 ? "high" : "low"}` : device;
      setText(part("bus"), way ? `${cycle}\nchip select ${device === "unselected" ? "off" : "on"}` : "No bus cycle yet");
      for (const each of part("decoder").children) each.setAttribute("aria-current", each.dataset.device === picked);
      showTransceiver(panel);
      stepping = panel.program === "stepping";
      part("program").hidden = panel.program === "none";
      part("stepping").setAttribute("aria-pressed", stepping);
      part("step").disabled = !stepping;
      for (const each of part("listing").children) each.setAttribute("aria-current", each.dataset.line === panel.program_line);
    },
  };
}

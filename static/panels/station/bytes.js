// One byte as a row of a chip's table: its eight bits, and its value in hexadecimal.

import { html, setText } from "../../js/dom.js";
import { hex } from "./readings.js";

// It returns the function that shows a byte, or dots for null.
export function byteRow(body, label) {
  const bits = Array.from({ length: 8 }, () => html("td"));
  const value = html("td", { class: "hex" });
  body.append(html("tr", {}, html("th", { scope: "row" }, label), ...bits, value));
  return (byte) => {
    bits.forEach((cell, place) => {
      const bit = (byte >> (7 - place)) & 1;
      setText(cell, byte === null ? "·" : String(bit));
      cell.classList.toggle("one", bit === 1);
    });
    setText(value, byte === null ? "" : hex(byte));
  };
}

// Drawing code words: carrier shifts, rows of bits, and a station's chart.

import { html, setText, svg } from "../../js/dom.js";

export const bitsOf = (number, length) => [...number.toString(2).padStart(length, "0")];
export const addressOf = (station) => ((station - 1) % 16) + 1;
export const option = (value, text) => html("option", { value }, text);

// One cell for each bit, and a null for a rest. A bit shifts the carrier for half of its cell.
export function drawWave(view, cells, marked = () => false) {
  view.setAttribute("viewBox", `0 0 ${cells.length * 4} 40`);
  const shift = (bit) => (bit === "1" ? 15 : -15);
  const step = (bit) => (bit === null ? "h4" : `h1v${shift(bit)}h2v${-shift(bit)}h1`);
  const marks = cells.flatMap((_, index) => (marked(index) ? [svg("rect", { class: "wrong", x: index * 4, width: 4, height: 40 })] : []));
  view.replaceChildren(...marks, svg("path", { class: "centre", d: `M0 20h${cells.length * 4}` }), svg("path", { class: "trace", d: `M0 20${cells.map(step).join("")}` }));
}

export function bitButtons(row, count, press) {
  const buttons = Array.from({ length: count }, (_, index) => {
    const button = html("button", { type: "button", class: index % 16 < 5 ? "address" : "" }, html("small", {}, String(index + 1)), html("span"));
    button.addEventListener("click", () => press(index + 1));
    if (index === 16) row.append(html("i"));
    return row.appendChild(button);
  });
  return (bits, armed) => buttons.forEach((button, index) => {
    setText(button.lastChild, bits?.[index] ?? "·");
    button.setAttribute("aria-label", `Flip bit ${index + 1}${bits ? `, now ${bits[index]}` : ""}`);
    if (armed) button.setAttribute("aria-pressed", armed[index] === "1");
  });
}

// Bits 6 to 16 of a station. Those that are 1 in `bits` are marked.
export function fillChart(list, functions, bits) {
  const rows = functions.map((text, index) => {
    const on = bits?.[index + 5] === "1";
    return html("li", { class: on ? "on" : "" }, html("b", {}, String(index + 6)), `${text}${on ? " ●" : ""}`);
  });
  list.replaceChildren(...rows);
}

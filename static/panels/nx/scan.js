// The line monitor's indication side: the roll call, and one station's answer.

import { html, setText, svg } from "../../js/dom.js";
import { addressOf, bitButtons, bitsOf, drawWave, fillChart, option } from "./words.js";

export function showScan(part, { stations, scan: { slot_ms, cycle_ms } }, act) {
  const select = part("scan-station");
  select.append(...stations.map(({ number }) => option(number, `Station ${number}`)));
  const chosen = () => Number(select.value);
  // The station before the first one on the chosen station's line.
  const base = () => chosen() - addressOf(chosen());
  let panel = {};

  const cursor = svg("path", { class: "cursor", d: "M0 0V40" });
  const calls = `M0 10${`v22h${slot_ms / 2}v-22h${slot_ms / 2}`.repeat(16)}H${cycle_ms}`;
  part("sync-wave").setAttribute("viewBox", `0 0 ${cycle_ms} 40`);
  part("sync-wave").append(svg("path", { class: "trace", d: calls }), cursor);
  const slots = Array.from({ length: 16 }, (_, index) => {
    const slot = html("button", { type: "button" });
    slot.style.flexBasis = `${(slot_ms / cycle_ms) * 100}%`;
    slot.addEventListener("click", () => {
      select.value = base() + index + 1;
      show();
    });
    return part("slots").appendChild(slot);
  });
  const showBits = bitButtons(part("answer-bits"), 16, (bit) => act({ do: "flip_indication", station: chosen(), bit }));

  function heard(station) {
    const word = panel[`scan_${station}`];
    if (word === undefined) return { mark: "", says: "spare" };
    if (word === null) return { mark: "–", says: "no answer", bad: true };
    if (word >> 11 !== addressOf(station)) return { mark: "✕", says: `answered as number ${word >> 11}: rejected`, bad: true, word };
    return { mark: "✓", says: "answered with its own number: stored", word };
  }

  function show() {
    slots.forEach((slot, index) => {
      const station = base() + index + 1;
      const { mark, says, bad } = heard(station);
      slot.replaceChildren(`${station} `, html("small", {}, mark || says));
      slot.disabled = !mark;
      slot.className = bad ? "bad" : "";
      slot.setAttribute("aria-pressed", station === chosen());
      slot.setAttribute("aria-label", `Station ${station}: ${says}`);
    });
    const { word, says, bad } = heard(chosen());
    const bits = word === undefined ? null : bitsOf(word, 16);
    const station = stations[chosen() - 1];
    drawWave(part("answer-wave"), bits ?? Array(16).fill(null));
    showBits(bits);
    const stale = panel.stale.split(",").includes(String(chosen())) ? " Its lamps are stale." : "";
    setText(part("answer-verdict"), `Station ${chosen()} (${station.plant}), ${says}.${stale}`);
    fillChart(part("scan-chart"), station.indications, bad ? null : bits);
  }

  select.addEventListener("change", show);
  const still = matchMedia("(prefers-reduced-motion: reduce)");
  return {
    update(next, before) {
      panel = next;
      if (panel.stale !== before.stale || stations.some(({ number }) => panel[`scan_${number}`] !== before[`scan_${number}`])) show();
    },
    animate: (now) => cursor.setAttribute("transform", `translate(${still.matches ? 0 : now % cycle_ms} 0)`),
  };
}

// The line monitor's control side: the latest messages, the field's registers and its comparator.

import { html, setText } from "../../js/dom.js";
import { addressOf, bitButtons, bitsOf, drawWave, fillChart, option } from "./words.js";

const VERDICTS = {
  executed: ["✓", "Every pair is opposite, and the station is its own: executed."],
  not_complementary: ["✕", "A pair is not opposite: rejected."],
  no_such_station: ["✕", "No station takes controls at that number: ignored."],
  not_received: ["–", "The field received nothing."],
};

export function showControls(part, drawing, act) {
  const stations = drawing.stations.filter((station) => station.controls.length);
  const select = part("control-station");
  select.append(...stations.map(({ number }) => option(number, `Station ${number}`)));
  const showBits = bitButtons(part("control-bits"), 32, (bit) => act({ do: "flip_control", bit }));
  let [messages, flips, chosenMs] = [[], 0, null];

  function show() {
    // Most words in a cycle are all zeros, so the latest that did something is shown.
    const isNews = ({ sent, received }) => (sent >>> 16) & 0x7ff || sent !== received;
    const message = messages.find(({ atMs }) => atMs === chosenMs) ?? messages.findLast(isNews) ?? messages.at(-1);
    const sent = message && bitsOf(message.sent, 32);
    const received = message?.received == null ? null : bitsOf(message.received, 32);
    const cells = received ? [...received.slice(0, 16), null, ...received.slice(16)] : Array(33).fill(null);
    const differs = (index) => received && index !== 16 && received[index - (index > 16)] !== sent[index - (index > 16)];
    drawWave(part("control-wave"), cells, differs);
    showBits(sent, bitsOf(flips, 32));
    fillRegisters(part("registers"), received);
    setText(part("control-verdict"), message ? verdictOf(message, received) : "No control has been sent yet.");
    fillChart(part("control-chart"), stations.find(({ number }) => number === Number(select.value))?.controls ?? []);
    chips.forEach((chip, index) => {
      const each = messages[index];
      chip.hidden = !each;
      if (!each) return;
      setText(chip, `${each.station}${VERDICTS[each.verdict][0]}`);
      chip.className = each.verdict === "executed" ? (isNews(each) ? "busy" : "") : "bad";
      chip.setAttribute("aria-pressed", each === message);
      chip.setAttribute("aria-label", `Station ${each.station}: ${each.verdict.replaceAll("_", " ")}`);
    });
  }

  function verdictOf({ station, verdict }, received) {
    const taker = received && station - addressOf(station) + parseInt(received.slice(0, 5).join(""), 2);
    const done = verdict === "executed" ? drawing.stations[taker - 1]?.controls.filter((_, index) => received[index + 5] === "1") : null;
    return `Station ${station}. ${VERDICTS[verdict][1]}${done?.length ? ` It asks for ${done.join(", ")}.` : ""}`;
  }

  const chips = Array.from({ length: 16 }, (_, index) => {
    const chip = html("button", { type: "button" });
    chip.addEventListener("click", () => {
      chosenMs = messages[index].atMs;
      show();
    });
    return part("messages").appendChild(chip);
  });
  select.addEventListener("change", show);
  part("word").addEventListener("submit", (event) => {
    event.preventDefault();
    act({ do: "send_word", word: event.target.elements.word.value });
  });

  return {
    update(panel, before) {
      if (panel.controls === before.controls && panel.flips === before.flips) return;
      if (panel.controls !== before.controls) chosenMs = null;
      messages = JSON.parse(panel.controls).map(([atMs, station, sent, received, verdict]) => ({ atMs, station, sent, received, verdict }));
      flips = panel.flips;
      show();
    },
  };
}

function fillRegisters(table, received) {
  const steps = [...Array(16).keys()];
  const isWrong = (step) => received && received[step] === received[step + 16];
  const row = (title, value) => html("tr", {}, html("th", { scope: "row" }, title),
    ...steps.map((step) => html("td", { class: isWrong(step) ? "wrong" : step < 5 ? "address" : "" }, received ? value(step) : "·")));
  table.replaceChildren(
    html("tr", {}, html("th", { scope: "col" }, "Step"), ...steps.map((step) => html("th", { scope: "col" }, String(step + 1)))),
    row("Register SR", (step) => received[step]),
    row("Register SR′", (step) => received[step + 16]),
    row("Comparator", (step) => (isWrong(step) ? "✕" : "✓")));
}

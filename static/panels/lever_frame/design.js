// A table for the student to write, and the strip that proves it and plays what goes wrong.

import { html, setText } from "../../js/dom.js";
import { COLUMNS, headings } from "./locking.js";

const WRITTEN = ["released_by", "locks_normal", "locks_both_ways"];
const LONGEST_CELL = 100;
// A cell is also sent when typing stops, so that a deadline cannot catch it unsent.
const PAUSE_MS = 1500;
const VERDICTS = { unsafe: "Unsafe. ", over_locked: "Over-locked. " };

export function writeLocking(part, levers, act) {
  const inputs = new Map();

  function cell(lever, column) {
    const name = `cell_${lever}_${column}`;
    const label = `${COLUMNS[column]}, lever ${lever}`;
    const input = html("input", { "aria-label": label, maxlength: LONGEST_CELL, autocomplete: "off", autocapitalize: "off", spellcheck: "false" });
    const draft = { input, timer: null, unsent: false, sending: 0 };
    async function send() {
      clearTimeout(draft.timer);
      if (!draft.unsent) return;
      draft.unsent = false;
      draft.sending += 1;
      const answer = await act({ do: "write_locking", lever, column, text: input.value });
      draft.sending -= 1;
      // With the connection down there is no answer. What was typed stays, and goes later.
      if (!answer.type) draft.unsent = true;
    }
    input.addEventListener("input", () => {
      draft.unsent = true;
      clearTimeout(draft.timer);
      draft.timer = setTimeout(send, PAUSE_MS);
    });
    input.addEventListener("change", send);
    input.addEventListener("keydown", ({ key }) => {
      const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[key];
      const next = step && levers[levers.findIndex(({ number }) => number === lever) + step];
      if (next) inputs.get(`cell_${next.number}_${column}`).input.focus();
    });
    inputs.set(name, Object.assign(draft, { send }));
    return html("td", {}, input);
  }

  const row = ({ number, description }) =>
    html("tr", {}, html("th", { scope: "row" }, `${number}`), html("td", { class: "description" }, description), ...WRITTEN.map((column) => cell(number, column)));
  const head = headings(["No", "Description", ...WRITTEN.map((column) => COLUMNS[column])]);
  part("table").replaceChildren(html("table", {}, head, html("tbody", {}, ...levers.map(row))));
  part("prove").hidden = false;
  part("prove").addEventListener("click", () => {
    for (const { send } of inputs.values()) send();
    act({ do: "prove" });
  });

  return {
    update(panel, before) {
      const unreadable = panel.unreadable.split(",");
      for (const [name, draft] of inputs) {
        const { input, unsent, sending } = draft;
        // A fresh connection goes live just after its first update.
        if (unsent && !(name in before)) setTimeout(draft.send);
        const same = input.value.trim().replace(/\s+/g, " ") === panel[name];
        if (!unsent && !sending && !same) input.value = panel[name];
        input.setAttribute("aria-invalid", unreadable.includes(name));
      }
    },
  };
}

export function showProof(part, act) {
  part("play").addEventListener("click", () => act({ do: "play_sequence" }));
  return (panel) => {
    part("proof").hidden = !("sequence" in panel);
    part("play").hidden = !panel.sequence;
    part("proof").dataset.result = panel.unreadable ? "unreadable" : panel.accident ? "unsafe" : (panel.proof ?? "");
    const finding = panel.finding ? `${VERDICTS[panel.proof] ?? ""}${panel.finding} ` : "";
    const sequence = panel.sequence ? `Sequence: ${panel.sequence}. ` : "";
    setText(part("finding"), finding + sequence + (panel.accident ?? "") || "Write entries such as 3, 4 or (3 w 2R). The levers obey them at once.");
  };
}

// Working a lever by typing its number. No clock is involved: a number that could be the start
// of a longer one waits, in view, for its next digit or for Enter.

import { setText } from "../../js/dom.js";

export function listenForNumbers(prompt, numbers, work) {
  const known = numbers.map(String);
  let typed = "";
  // Someone who ends every number with Enter must not also press the button that has the focus.
  let justEnded = false;

  function say(text) {
    prompt.hidden = !text;
    setText(prompt, text);
  }

  function wait(digits) {
    typed = digits;
    const choice = known.includes(typed) ? `Type the next digit, or press Enter for lever ${typed}.` : "Type the next digit.";
    say(typed && `Lever ${typed}… ${choice} Esc cancels.`);
  }

  function end(number) {
    wait("");
    if (known.includes(number)) work(Number(number));
    else say(`There is no lever ${number}. Type the number again.`);
  }

  function forget() {
    justEnded = false;
    wait("");
  }

  document.addEventListener("pointerdown", forget);
  document.addEventListener("keydown", (event) => {
    const { key } = event;
    const elsewhere = event.target.closest("input:not([type=radio]), select, textarea, dialog");
    if (key === "Shift" || event.repeat) return;
    if (elsewhere || event.ctrlKey || event.metaKey || event.altKey) return forget();
    if (/^\d$/.test(key)) {
      const number = typed + key;
      justEnded = !known.some((each) => each.startsWith(number) && each !== number);
      if (justEnded) end(number);
      else wait(number);
    } else if (key === "Enter" && (typed || justEnded)) {
      event.preventDefault();
      if (typed) end(typed);
      justEnded = false;
    } else if (key === "Backspace" && typed) wait(typed.slice(0, -1));
    else forget();
  });
}

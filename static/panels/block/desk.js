// The signaller's desk: the card of codes, the telephone, the train register and the drivers.

import { html, setText } from "../../js/dom.js";
import { sound } from "../../js/sound.js";
import { offerViews } from "../lever_frame/views.js";
import { trainsIn } from "./lookout.js";

const option = (value, text) => html("option", { value }, text);

export function fillDesk(part, drawing, act) {
  const sheets = Object.entries({ "Bell codes": "codes", Telephone: "telephone", Register: "register", Drivers: "drivers", "Trains and faults": "traffic" });
  offerViews(part("views"), sheets.map(([title, name]) => [title, part(name)]).filter(([, sheet]) => sheet));
  part("codes").firstElementChild.append(...drawing.codes.map(([code, meaning]) => html("div", {}, html("dt", {}, code), html("dd", {}, meaning))));
  for (const button of part("drivers").querySelectorAll("button")) button.addEventListener("click", () => act({ do: button.dataset.do, side: button.value }));
  const telephone = connectTelephone(part, drawing, act);
  return {
    update(panel, before, audible) {
      telephone(panel, before, audible);
      if (panel.register !== before.register) writeRegister(part("register").querySelector("tbody"), panel.register);
    },
  };
}

// The newest line is at the top, where it can be seen without scrolling.
function writeRegister(body, page) {
  body.replaceChildren(...page.split("\n").filter(Boolean).reverse().map((line) => {
    const [time, box, way, ...rest] = line.split("|");
    return html("tr", {}, ...[time, `${way === "sent" ? "To" : "From"} ${box}`, ...rest].map((cell) => html("td", {}, cell)));
  }));
}

function connectTelephone(part, drawing, act) {
  const form = part("telephone");
  const sides = Object.keys(drawing.sections);
  const known = new Set();
  form.side.append(...sides.map((side) => option(side, drawing.neighbours[side])));
  form.message.append(...drawing.messages.map((each) => option(...each)));
  form.train.append(option("", "None"));
  part("private").hidden = !drawing.has_numbers;
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const [side, message, train, number] = ["side", "message", "train", "number"].map((name) => form[name].value);
    const answer = await act({ do: event.submitter.value, side, message, train: train || null, number: Number(number) || null });
    if (answer.accepted) form.number.value = "";
  });

  return (panel, before, audible) => {
    // A train that has gone may still be spoken of.
    const booked = panel.register.split("\n").map((line) => line.split("|")[5]);
    for (const name of [...trainsIn(panel).map(([each]) => each), panel.window_train, ...booked]) {
      if (name && !known.has(name) && known.add(name)) form.train.append(option(name, name));
    }
    const calls = sides.filter((side) => panel[`${side}_message`]);
    const waiting = sides.filter((side) => panel[`${side}_telephoning`]).map((side) => `${drawing.neighbours[side]} has not read your message back yet.`);
    const said = calls.map((side) => `${drawing.neighbours[side]} says: “${panel[`${side}_message`]}”`);
    setText(part("incoming"), [...said, ...waiting].join(" ") || "Nobody is calling.");
    part("incoming").classList.toggle("calling", calls.length > 0);
    setText(part("sheet"), drawing.has_numbers ? `Your next private number: ${panel.private_number}` : "");
    const caller = calls.find((side) => panel[`${side}_message`] !== before[`${side}_message`]);
    if (!caller) return;
    [...part("views").children].find((tab) => tab.textContent === "Telephone").click();
    if (!form.contains(document.activeElement) || document.activeElement.tagName === "BUTTON") form.side.value = caller;
    for (let beat = 0; audible && beat < 8; beat++) sound.tone({ hz: beat % 2 ? 1500 : 1800, seconds: 0.06, volume: 0.05, after: beat * 0.06 });
  };
}

// Sending trains and causing faults: for an instructor, and in free play.

import { html } from "../../js/dom.js";

export function offerTraffic(holder, { classes, faults }, act) {
  const [send, inject] = holder.querySelectorAll("form");
  send.train_class.append(...classes.map(([value, name]) => html("option", { value }, `Class ${value}, ${name}`)));
  inject.fault.append(...faults.map(({ label }, value) => html("option", { value }, label)));
  send.addEventListener("submit", (event) => {
    event.preventDefault();
    act({ do: "send_train", direction: event.submitter.value, train_class: Number(send.train_class.value) });
  });
  inject.addEventListener("submit", (event) => (event.preventDefault(), act(faults[inject.fault.value].action)));
  holder.querySelector("[data-repair]").addEventListener("click", () => act({ do: "repair" }));
}

// Messages from the instructor. Each stays on the page until the student says that they have read it.

import { html } from "./dom.js";

// What has been read is remembered for the whole assignment, as each of its runs gets every message.
export function keepMessages(holder) {
  const key = `read messages ${holder.dataset.fromInstructor}`;
  const read = () => JSON.parse(sessionStorage.getItem(key) ?? "[]");
  let received = [];

  function show() {
    const done = read();
    const unread = received.filter((text) => !done.includes(text) || !done.splice(done.indexOf(text), 1));
    holder.firstElementChild.replaceChildren(...unread.map((text) => html("p", {}, text)));
    holder.hidden = !unread.length;
    return unread;
  }

  holder.querySelector("button").addEventListener("click", () => {
    sessionStorage.setItem(key, JSON.stringify([...read(), ...show()]));
    show();
  });
  return (log, isWhole) => {
    const texts = log.filter((line) => line.kind === "instructor_message").map((line) => line.text);
    if (!texts.length) return;
    received = isWhole ? texts : [...received, ...texts];
    show();
  };
}

// Small conveniences for the ordinary pages.

import { clockText } from "./dom.js";
import "./student_list.js";
import "./terms.js";

for (const select of document.querySelectorAll("select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const known = [...select.options].some((option) => option.value === zone);
  if (known && !select.querySelector("[selected]")) select.value = zone;
}

// These listen on the document, because parts of a page are replaced.
document.addEventListener("click", ({ target }) => {
  if (target.closest("[data-print]")) print();
  if (!target.dataset.tickAll) return;
  const boxes = [...document.querySelectorAll(`${target.dataset.tickAll} [type="checkbox"]`)];
  const tick = boxes.some((box) => !box.checked);
  for (const box of boxes) box.checked = tick;
});
document.addEventListener("submit", (event) => {
  const { ask } = event.target.dataset;
  if (ask && !confirm(ask)) event.preventDefault();
}, true);

for (const timer of document.querySelectorAll("[data-left-s]")) {
  const endsAt = performance.now() + 1000 * timer.dataset.leftS;
  const show = () => (timer.textContent = clockText(endsAt - performance.now()));
  show();
  setInterval(show, 500);
}

// An assignment's spare rows for exercises are shown one at a time, and more are made as needed.
for (const button of document.querySelectorAll("[data-add-task]")) {
  const rows = () => [...button.form.querySelectorAll(".task-row")];
  const isFull = () => rows().filter((row) => !row.hidden).length >= Number(button.dataset.addTask);
  for (const row of rows().slice(1)) row.hidden = !row.querySelector("select").value;
  button.hidden = isFull();
  button.addEventListener("click", () => {
    const row = rows().find((each) => each.hidden) ?? newTaskRow(rows());
    row.hidden = false;
    row.querySelector("select").focus();
    button.hidden = isFull();
  });
}

function newTaskRow(rows) {
  const row = rows.at(-1).cloneNode(true);
  for (const name of ["id", "name", "for"]) {
    for (const each of row.querySelectorAll(`[${name}]`)) each.setAttribute(name, each.getAttribute(name).replace(/\d+/, rows.length));
  }
  row.querySelector("label").textContent = `Exercise ${rows.length + 1}`;
  row.querySelector("select").value = "";
  row.querySelector("input").value = 1;
  rows.at(-1).after(row);
  return row;
}

// A preview must always be of the file and the choices that are on show.
document.addEventListener("change", ({ target }) => {
  if (target.form?.id !== "upload") return;
  if (target.type === "file") document.querySelector("#preview")?.replaceChildren();
  else if (target.closest("[data-file-mapping]")) target.form.requestSubmit();
}, true);

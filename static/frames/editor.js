// The grid in which a locking table is edited. Rows are numbered as in a spreadsheet, from 2.

import { html } from "../js/dom.js";

const form = document.querySelector("[data-editor]");
const body = form.querySelector(".grid tbody");
const headings = [...form.querySelectorAll("[data-heading]")].map((cell) => cell.textContent);
const TYPE = headings.indexOf("Type");
const types = form.dataset.types.split(" ");
const fieldsOf = (row) => [...row.querySelectorAll("input")];
let unsaved = Boolean(form.querySelector(".error[role=alert]"));

function newRow(cells = []) {
  const fields = headings.map((_, column) => {
    const input = html("input", { autocomplete: "off", spellcheck: "false", ...(column === TYPE && { list: "lever-types" }) });
    input.value = cells[column] ?? "";
    return html("td", {}, input);
  });
  const buttons = [html("button", { type: "button", "data-insert": "" }, "+"), html("button", { type: "button", "data-remove": "" }, "✕")];
  return html("tr", {}, html("th", { scope: "row" }), ...fields, html("td", {}, ...buttons));
}

function numberRows() {
  [...body.rows].forEach((row, index) => {
    const number = index + 2;
    row.cells[0].textContent = number;
    fieldsOf(row).forEach((input, column) => input.setAttribute("aria-label", `${headings[column]}, row ${number}`));
    row.querySelector("[data-insert]").setAttribute("aria-label", `Add a row below row ${number}`);
    row.querySelector("[data-remove]").setAttribute("aria-label", `Remove row ${number}`);
  });
}

function changed(focus) {
  unsaved = true;
  numberRows();
  focus?.focus();
}

function showProblem() {
  const [, number, heading] = form.querySelector("[data-problem]")?.textContent.match(/^Row (\d+), column “(.*?)”/) ?? [];
  const input = body.rows[number - 2] && fieldsOf(body.rows[number - 2])[headings.indexOf(heading)];
  input?.setAttribute("aria-invalid", "true");
  input?.focus();
  input?.scrollIntoView({ block: "center" });
}

form.append(html("datalist", { id: "lever-types" }, ...types.map((type) => new Option(type))));
body.append(...JSON.parse(form.elements.rows.value).map((cells) => newRow(cells)));
numberRows();
showProblem();
form.querySelector("[data-newer]")?.focus();

form.querySelector("[data-add]").addEventListener("click", () => {
  const highest = Math.max(0, ...[...body.rows].map((row) => Number(fieldsOf(row)[0].value) || 0));
  const row = body.appendChild(newRow([`${highest + 1}`, "", "signal"]));
  changed(fieldsOf(row)[1]);
});
body.addEventListener("click", ({ target }) => {
  const row = target.closest("tr");
  if (target.matches("[data-insert]")) {
    row.after(newRow());
    changed(fieldsOf(row.nextElementSibling)[0]);
  } else if (target.matches("[data-remove]")) {
    const neighbour = row.nextElementSibling ?? row.previousElementSibling;
    row.remove();
    changed(neighbour ? fieldsOf(neighbour)[0] : form.querySelector("[data-add]"));
  }
});
body.addEventListener("keydown", (event) => {
  const step = { ArrowUp: -1, ArrowDown: 1, Enter: 1 }[event.key];
  if (!step || !event.target.matches("input") || (event.target.list && event.key !== "Enter")) return;
  event.preventDefault();
  const row = event.target.closest("tr");
  const next = body.rows[row.sectionRowIndex + step];
  if (next) fieldsOf(next)[fieldsOf(row).indexOf(event.target)].focus();
});
body.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!/[\t\n]/.test(text) || !event.target.matches("input")) return;
  event.preventDefault();
  const start = event.target.closest("tr");
  const column = fieldsOf(start).indexOf(event.target);
  text.split(/\r?\n/).forEach((line, down) => {
    const fields = fieldsOf(body.rows[start.sectionRowIndex + down] ?? body.appendChild(newRow())).slice(column);
    line.split("\t").slice(0, fields.length).forEach((cell, across) => (fields[across].value = cell));
  });
  changed();
});
form.addEventListener("input", () => (unsaved = true));
form.addEventListener("submit", () => {
  form.elements.rows.value = JSON.stringify([...body.rows].map((row) => fieldsOf(row).map((input) => input.value)));
  unsaved = false;
});
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

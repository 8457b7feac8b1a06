// The questions that are waiting for an answer.

import { html } from "./dom.js";

// Returns how many are new. A form stays as it is while its question is open.
export function showQuestions(holder, questions, act) {
  const shown = new Map([...holder.querySelectorAll("form")].map((form) => [form.dataset.id, form]));
  for (const [id, form] of shown) if (!questions.some((each) => each.id === id)) form.remove();
  const fresh = questions.filter((each) => !shown.has(each.id));
  holder.append(...fresh.map((each) => questionForm(each, act)));
  return fresh.length;
}

function questionForm({ id, text, choices, unit }, act) {
  const field = { name: "answer", required: "" };
  const inputs = choices.length
    ? choices.map((value) => html("label", {}, html("input", { ...field, type: "radio", value }), value))
    : [html("label", {}, html("input", { ...field, type: "number", step: "any", "aria-label": text }), unit)];
  const form = html(
    "form",
    { class: "question", "data-id": id },
    html("fieldset", {}, html("legend", {}, text), ...inputs),
    html("button", { class: "primary" }, "Answer"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const value = new FormData(form).get("answer");
    act({ do: "answer", question: id, value: choices.length ? value : Number(value) });
  });
  return form;
}

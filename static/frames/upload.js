// The form that holds a file. Each change asks htmx for a preview, and only a button stores it.

import { html } from "../js/dom.js";

const form = document.querySelector("#upload");
const preview = document.querySelector("#preview");
const file = form.querySelector("[type=file]");
const store = form.querySelector("button");

form.addEventListener("submit", (event) => {
  if (event.submitter) return htmx.trigger(form, "htmx:abort");
  event.preventDefault();
  htmx.trigger(form, "preview");
});

// A file that was repaired and chosen again has the same name, which a browser takes for no change.
file.addEventListener("click", () => {
  file.value = "";
  preview.replaceChildren();
});

// Storing a refused file would load the page again, and lose the file and the choices.
new MutationObserver(() => (store.disabled = Boolean(preview.querySelector("[data-refused]")))).observe(preview, { childList: true });

let isNewFile = false;
file.addEventListener("change", () => (isNewFile = true));
preview.addEventListener("htmx:afterSettle", () => {
  if (isNewFile) preview.firstElementChild?.scrollIntoView({ block: "center" });
  isNewFile = false;
});

for (const event of ["htmx:sendError", "htmx:responseError"]) {
  form.addEventListener(event, () => {
    const text = "The file could not be sent, so nothing was stored. Choose the file again.";
    preview.replaceChildren(html("p", { class: "error", role: "alert" }, text));
  });
}

// Small conveniences for the ordinary pages.

for (const select of document.querySelectorAll("select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const known = [...select.options].some((option) => option.value === zone);
  if (known && !select.querySelector("[selected]")) select.value = zone;
}

for (const table of document.querySelectorAll("[data-live-table]")) {
  const stale = document.querySelector("[data-stale]");
  let last = null;
  // Swapping an unchanged table would take the keyboard's focus away every few seconds.
  table.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.serverResponse === last) detail.shouldSwap = false;
    last = detail.serverResponse;
  });
  table.addEventListener("htmx:afterRequest", ({ detail }) => (stale.hidden = detail.successful));
}

for (const button of document.querySelectorAll("[data-print]")) button.addEventListener("click", () => print());

for (const form of document.querySelectorAll("form[data-ask]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.ask) || event.preventDefault());
}

// An assignment's spare rows for exercises are shown one at a time.
for (const button of document.querySelectorAll("[data-add-task]")) {
  const spare = [...button.form.querySelectorAll(".task-row")].slice(1).filter((row) => !row.querySelector("select").value);
  for (const row of spare) row.hidden = true;
  button.hidden = !spare.length;
  button.addEventListener("click", () => {
    const row = spare.shift();
    row.hidden = false;
    row.querySelector("select").focus();
    button.hidden = !spare.length;
  });
}

// A preview must always be of the file and the choices that are on show.
document.addEventListener("change", ({ target }) => {
  if (target.form?.id !== "upload") return;
  if (target.type === "file") document.querySelector("#preview")?.replaceChildren();
  else if (target.closest("[data-file-mapping]")) target.form.requestSubmit();
}, true);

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

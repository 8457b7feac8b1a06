// What htmx leaves to the page: the keyboard's focus, a failed request, and a feed's choices.

const unreached = document.querySelector("[data-unreached]");

document.addEventListener("htmx:afterSettle", ({ detail }) => {
  const form = detail.target.querySelector("[data-focus]");
  (form?.querySelector("[aria-invalid]") ?? form?.querySelector("input[type=text]"))?.focus();
});

document.addEventListener("htmx:beforeRequest", () => (unreached.hidden = true));
for (const [event, text] of [
  ["htmx:sendError", "The server could not be reached, so nothing has changed. Try again."],
  ["htmx:responseError", "That could not be done, so nothing has changed. Reload the page and try again."],
]) {
  document.addEventListener(event, () => {
    unreached.textContent = text;
    unreached.hidden = false;
  });
}

// The trains on show must always be those of the station and the date on show.
document.addEventListener("change", ({ target }) => {
  if (target.id === "station") target.form.requestSubmit();
  else if (target.id === "date") for (const stale of document.querySelectorAll("[data-feed] ~ *")) stale.remove();
}, true);

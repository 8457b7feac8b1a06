// What htmx leaves to the page: the keyboard's focus, a failed request, and choosing a station.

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

// The trains on show must always be those of the feed, the station and the date on show.
document.addEventListener("change", ({ target }) => {
  if (target.id === "feed") for (const stale of document.querySelectorAll("#station, #date")) stale.value = "";
  if (target.id === "station" || target.id === "feed") target.form.requestSubmit();
  else if (target.id === "date") forgetTrains();
}, true);

function forgetTrains() {
  for (const stale of document.querySelectorAll("[data-trains], [data-choices] ~ .error")) stale.remove();
}

// A national list has thousands of stations. Typing narrows them down, and Enter shows the best.
const allOptions = new WeakMap();
const plain = (text) => text.normalize("NFKD").replace(/[\u0300-\u036f]/g, "").toLowerCase().trim();

document.addEventListener("input", ({ target }) => {
  if (target.id !== "find") return;
  const select = document.querySelector("#station");
  if (!allOptions.has(select)) allOptions.set(select, [...select.options]);
  const [prompt, ...stations] = allOptions.get(select);
  const typed = plain(target.value);
  const rank = (option) => {
    const text = plain(option.text);
    return [plain(option.value) === typed, text.includes(`(${typed})`), text.startsWith(typed), text.includes(typed)].indexOf(true);
  };
  const ranked = stations.map((option) => [rank(option), option]).filter(([place]) => place >= 0);
  const found = ranked.sort((one, other) => one[0] - other[0]).map(([, option]) => option);
  select.replaceChildren(prompt, ...found);
  select.selectedIndex = typed && found.length ? 1 : 0;
  forgetTrains();
  const count = found.length === 1 ? "1 station matches." : `${found.length} stations match.`;
  const said = found.length ? `${count} Press Enter to see the trains at ${found[0].text}.` : "No station matches. Try a part of its name.";
  document.querySelector("#found").textContent = typed ? said : "";
});

document.addEventListener("keydown", ({ target, key }) => {
  const select = document.querySelector("#station");
  if (target.id === "find" && key === "Enter" && select.value) select.form.requestSubmit();
});

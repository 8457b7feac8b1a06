// The locking table beside the frame, in either form, with its active rules lit.

import { html } from "../../js/dom.js";

export const COLUMNS = {
  released_by: "Released by",
  locks_normal: "Locks normal",
  locks_both_ways: "Locks both ways",
  releases: "Releases",
};

export const headings = (names) => html("thead", {}, html("tr", {}, ...names.map((text) => html("th", { scope: "col" }, text))));

export function showLocking(part, levers, described) {
  let panel = {};
  let entries = [];
  let rows = [];
  const isOut = (lever) => panel[`lever_${lever}`] === "reversed";
  const about = described ? ["Description"] : [];

  function entry(rule, text = rule.text) {
    entries.push({ ...rule, element: html("span", {}, text) });
    return entries.at(-1).element;
  }

  function row({ number, description, type }, cells, first = true) {
    const name = about.map(() => html("td", { class: "description" }, first ? description || type : ""));
    const heading = html("th", { scope: "row" }, html("span", first ? {} : { class: "unseen" }, `${number}`));
    rows.push({ number, element: html("tr", {}, heading, ...name, ...cells.map((cell) => html("td", {}, ...cell))) });
  }

  function british() {
    const used = Object.keys(COLUMNS).filter((column) => levers.some((lever) => lever[column]));
    // "Releases" only repeats other rows, so it is never lit.
    const cell = (lever, column) =>
      column === "releases" ? [lever.releases] : lever.british[column].flatMap((rule) => [", ", entry(rule)]).slice(1);
    for (const lever of levers) row(lever, used.map((column) => cell(lever, column)));
    return ["No", ...about, ...used.map((column) => COLUMNS[column])];
  }

  function american() {
    for (const lever of levers) {
      if (!lever.american.length) row(lever, [[], []]);
      lever.american.forEach((rule, index) => row(lever, [[rule.when], [entry(rule)]], index === 0));
    }
    return ["Lever", ...about, "When", "Locks"];
  }

  function fill() {
    [entries, rows] = [[], []];
    const names = part("form").value === "american" ? american() : british();
    part("table").replaceChildren(headings(names), html("tbody", {}, ...rows.map(({ element }) => element)));
    light();
  }

  function light() {
    for (const { element, reversed, normal } of entries) element.classList.toggle("active", reversed.every(isOut) && !normal.some(isOut));
    for (const { element, number } of rows) element.classList.toggle("out", isOut(number));
  }

  // Much conditional locking is easier to read with a row for each condition.
  if (levers.some(({ american: rules }) => rules.length > 3)) part("form").value = "american";
  part("form").addEventListener("change", fill);
  part("enlarge").addEventListener("click", () => part("enlarge").setAttribute("aria-pressed", part("locking").classList.toggle("enlarged")));
  fill();

  return {
    update(now) {
      panel = now;
      light();
    },
    turnTo(lever) {
      for (const { element, number } of rows) element.classList.toggle("chosen", number === lever);
      const table = part("table");
      table.parentElement.scrollTop = rows.find(({ number }) => number === lever).element.offsetTop - table.tHead.offsetHeight;
    },
  };
}

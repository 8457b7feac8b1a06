// The locking table beside the frame, in either form, with its active rules lit.
// A table that is too tall for its place is cut into blocks, which stand side by side.

import { html } from "../../js/dom.js";

export const COLUMNS = {
  released_by: "Released by",
  locks_normal: "Locks normal",
  locks_both_ways: "Locks both ways",
  releases: "Releases",
};

// What gives way, step by step, when the table is too wide. Both can be read elsewhere.
const LEFT_OUT = [[], [COLUMNS.releases], [COLUMNS.releases, "Description"]];

export const headings = (names) => html("thead", {}, html("tr", {}, ...names.map((text) => html("th", { scope: "col" }, text))));

export function showLocking(part, levers, described) {
  const holder = part("table");
  let panel = {};
  let entries = [];
  let rows = [];
  let chosen = null;
  const isOut = (lever) => panel[`lever_${lever}`] === "reversed";

  function entry(rule, text = rule.text) {
    entries.push({ ...rule, element: html("span", {}, text) });
    return entries.at(-1).element;
  }

  // Each form gives its lines: a lever, and what stands under each heading.
  function british() {
    const cell = (lever, column) => lever.british[column].flatMap((rule) => [", ", entry(rule)]).slice(1);
    // "Releases" only repeats other rows, so it is never lit.
    const cells = (lever) => Object.entries(COLUMNS).map(([column, name]) => [name, column === "releases" ? [lever.releases] : cell(lever, column)]);
    return levers.map((lever) => ({ lever, first: true, cells: Object.fromEntries(cells(lever)) }));
  }

  function american() {
    const line = (lever, rule, index) => ({ lever, first: !index, cells: { When: [rule?.when], Locks: rule ? [entry(rule)] : [] } });
    return levers.flatMap((lever) => (lever.american.length ? lever.american.map((rule, index) => line(lever, rule, index)) : [line(lever)]));
  }

  function block(lines, leftOut) {
    const isUsed = (name) => lines.some(({ cells }) => cells[name].some(Boolean)) && !leftOut.includes(name);
    const used = Object.keys(lines[0].cells).filter(isUsed);
    const about = described && !leftOut.includes("Description") ? ["Description"] : [];
    const body = lines.map(({ lever: { number, description, type }, first, cells }, index) => {
      const [shown, name] = [first || !index, description || type];
      const element = html("tr", { title: name },
        html("th", { scope: "row" }, html("span", shown ? {} : { class: "unseen" }, `${number}`)),
        ...about.map(() => html("td", { class: "description" }, shown ? name : "")),
        ...used.map((heading) => html("td", {}, ...cells[heading].filter(Boolean))));
      rows.push({ number, element });
      return element;
    });
    const names = used.map((name) => (name === COLUMNS.locks_both_ways && leftOut.length ? "Both ways" : name));
    return html("table", {}, headings([part("form").value === "american" ? "Lever" : "No", ...about, ...names]), html("tbody", {}, ...body));
  }

  // Returns whether its whole width can be seen.
  function layOut(perBlock, leftOut) {
    [entries, rows] = [[], []];
    const lines = part("form").value === "american" ? american() : british();
    const count = Math.max(Math.ceil(lines.length / perBlock), 1);
    const size = Math.ceil(lines.length / count);
    holder.replaceChildren(...Array.from({ length: Math.ceil(lines.length / size) }, (_, n) => block(lines.slice(n * size, (n + 1) * size), leftOut)));
    return holder.scrollWidth <= holder.clientWidth;
  }

  function fill() {
    layOut(Infinity, []);
    let perBlock = Infinity;
    if (getComputedStyle(holder).display === "flex" && holder.scrollHeight > holder.clientHeight) {
      const height = (element) => element.getBoundingClientRect().height;
      perBlock = Math.max(Math.floor((holder.clientHeight - height(holder.querySelector("thead"))) / height(rows[0].element)), 3);
    }
    if (described) LEFT_OUT.some((leftOut) => layOut(perBlock, leftOut));
    light();
  }

  function light() {
    for (const { element, reversed, normal } of entries) element.classList.toggle("active", reversed.every(isOut) && !normal.some(isOut));
    for (const { element, number } of rows) {
      element.classList.toggle("out", isOut(number));
      element.classList.toggle("chosen", number === chosen);
    }
  }

  // Much conditional locking is easier to read with a row for each condition.
  if (levers.some(({ american: rules }) => rules.length > 3)) part("form").value = "american";
  part("form").addEventListener("change", fill);
  part("enlarge").addEventListener("click", () => part("enlarge").setAttribute("aria-pressed", part("locking").classList.toggle("enlarged")));
  new ResizeObserver(() => requestAnimationFrame(fill)).observe(holder, { box: "border-box" });
  fill();

  return {
    update(now) {
      panel = now;
      light();
    },
    turnTo(lever) {
      chosen = lever;
      light();
      const [row, seen] = [rows.find(({ number }) => number === lever).element, holder].map((each) => each.getBoundingClientRect());
      if (row.left < seen.left || row.right > seen.right) holder.scrollLeft += row.left - seen.left;
      if (row.top < seen.top + row.height || row.bottom > seen.bottom) holder.scrollTop += row.top - seen.top - seen.height / 2;
    },
  };
}

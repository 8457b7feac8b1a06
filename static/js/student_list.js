// A list of students that follows its search, and may refresh itself.
// Only what has changed is replaced, so the scroll position, the focus and any ticks are kept.

const list = document.querySelector("#listed");
const filter = document.querySelector("[data-list-filter]");
const stale = document.querySelector("[data-stale]");
const everyMs = 1000 * list?.dataset.everyS;
let request = null;
let timer = null;

function patch(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeName !== fresh.nodeName || old.nodeType !== Node.ELEMENT_NODE) return old.replaceWith(fresh);
  for (const name of old.getAttributeNames()) if (!fresh.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  patchChildren(old, fresh);
}

function patchChildren(old, fresh) {
  const named = new Map([...old.children].filter((each) => each.id).map((each) => [each.id, each]));
  const wanted = new Set([...fresh.children].map((each) => each.id));
  for (const [id, each] of named) if (!wanted.has(id)) each.remove();
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    // Spare white space between rows would make every later row move, and lose the focus.
    while (child.id && next?.nodeType === Node.TEXT_NODE) next = removed(next);
    const match = child.id ? named.get(child.id) : next?.id ? null : next;
    if (match && match === next) next = next.nextSibling;
    else old.insertBefore(match ?? child, next);
    if (match) patch(match, child);
  }
  while (next) next = removed(next);
}

function removed(node) {
  const following = node.nextSibling;
  node.remove();
  return following;
}

async function refresh() {
  clearTimeout(timer);
  request?.abort();
  const { signal } = (request = new AbortController());
  try {
    const response = await fetch(location.href, { headers: { "HX-Request": "true" }, signal });
    if (response.headers.has("HX-Refresh") || response.redirected) return location.reload();
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    patchChildren(list, page.querySelector("#listed") ?? page.body);
    if (stale) stale.hidden = true;
  } catch {
    if (signal.aborted) return;
    if (stale) stale.hidden = false;
  }
  later();
}

function later() {
  if (everyMs) timer = setTimeout(() => (document.hidden ? later() : refresh()), everyMs);
}

function follow(event) {
  event.preventDefault();
  history.replaceState(null, "", `?${new URLSearchParams(new FormData(filter))}`);
  clearTimeout(timer);
  timer = setTimeout(refresh, 250);
}

if (list) {
  for (const name of ["input", "submit"]) filter?.addEventListener(name, follow);
  later();
}

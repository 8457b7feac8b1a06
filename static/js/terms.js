// A railway term in a lesson or a brief shows its meaning where it stands.

import { html } from "./dom.js";

const card = html("div", { class: "card meaning", popover: "auto", role: "dialog", tabindex: "-1" });
const GAP = 8;

document.addEventListener("click", (event) => {
  const term = event.target.closest("a.term");
  if (!term || !card.showPopover || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  const { meaning, equivalents } = term.dataset;
  card.ariaLabel = `The meaning of ${term.textContent}`;
  card.replaceChildren(
    html("p", {}, html("strong", {}, term.textContent), ": ", meaning),
    html("p", { class: "quiet" }, equivalents, " ", html("a", { href: term.href, target: "_blank" }, "Open the glossary")),
  );
  document.body.append(card);
  card.showPopover();
  const { left, top, bottom } = term.getBoundingClientRect();
  const fitsBelow = bottom + GAP + card.offsetHeight <= innerHeight;
  card.style.left = `${scrollX + Math.max(Math.min(left, innerWidth - card.offsetWidth - GAP), GAP)}px`;
  card.style.top = `${scrollY + (fitsBelow ? bottom + GAP : top - GAP - card.offsetHeight)}px`;
  card.focus({ preventScroll: true });
  card.onkeydown = ({ key }) => key === "Escape" && term.focus();
});

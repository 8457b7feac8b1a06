// The tabs that choose an instrument. Each part names, in `data-in`, the views that it belongs to.

export function wireViews(element, first) {
  const tabs = [...element.querySelectorAll("[data-view]")];

  function show(view) {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab.dataset.view === view);
      tab.tabIndex = tab.dataset.view === view ? 0 : -1;
    }
    for (const part of element.querySelectorAll("[data-in]")) part.hidden = !part.dataset.in.split(" ").includes(view);
  }

  for (const [index, tab] of tabs.entries()) {
    tab.addEventListener("click", () => show(tab.dataset.view));
    tab.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!step) return;
      const next = tabs.at((index + step) % tabs.length);
      show(next.dataset.view);
      next.focus();
    });
  }
  show(first);
}

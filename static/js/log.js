// The event log, and the notice under the panel.

import { clockText, html } from "./dom.js";

const MOST_LINES = 400;

export function markLine({ at_ms, kind, good, points, text }) {
  const cost = kind === "critical" ? "Safety-critical" : `${points > 0 ? "+" : ""}${points}`;
  const tone = good ? "good" : kind === "critical" ? "danger" : "warning";
  return { at_ms, tone, text: `${good ? "✓" : "✕"} ${cost}: ${text}` };
}

// Only scrolling up stops the log following its end; being squeezed by a question does not.
let following = true;

export function followLog(log) {
  let top = 0;
  log.addEventListener("scroll", () => {
    const atEnd = log.scrollHeight - log.scrollTop - log.clientHeight < 40;
    following = atEnd || (following && log.scrollTop >= top);
    top = log.scrollTop;
  });
  new ResizeObserver(() => following && (log.scrollTop = log.scrollHeight)).observe(log);
}

export function appendLog(log, lines) {
  if (!lines.length) return;
  for (const { at_ms, tone, text, why } of lines) {
    const time = html("span", { class: "time" }, clockText(at_ms));
    log.append(html("p", { class: tone }, time, why ? `${text} ${why}` : text));
  }
  while (log.childElementCount > MOST_LINES) log.firstElementChild.remove();
  if (following) log.scrollTop = log.scrollHeight;
}

export function showNotice(notice, tone, headline, ...details) {
  notice.className = `notice ${tone}`;
  const rest = details.filter(Boolean).join(" ");
  notice.replaceChildren(html("p", {}, html("strong", {}, headline), headline && rest ? " " : "", rest));
}

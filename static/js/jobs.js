// While the user waits for heavy work, a tray shows its place in the queue and lets them cancel it.
// A link or form that starts such work has `data-job`, or sends a file.

const STARTS_A_JOB = "[data-job], form[enctype='multipart/form-data']";
const LOOK_EVERY_MS = 1000;
const tray = document.querySelector("[data-job-tray]");
let timer = null;
// A file may take a long time to arrive, and is not a job until it has.
let isLeaving = false;

function watch() {
  clearTimeout(timer);
  timer = setTimeout(look, LOOK_EVERY_MS);
}

async function look() {
  try {
    await htmx.ajax("GET", tray.dataset.jobTray, { source: tray, target: tray });
  } catch {
    tray.replaceChildren();
  }
  tray.hidden = !tray.querySelector("[data-job-row]");
  if (!tray.hidden || isLeaving || document.querySelector(`.htmx-request:is(${STARTS_A_JOB})`)) watch();
}

if (tray) {
  document.addEventListener("htmx:beforeRequest", ({ target }) => target.matches(STARTS_A_JOB) && watch());
  document.addEventListener("click", ({ target }) => target.closest("a[data-job]") && watch());
  document.addEventListener("submit", ({ target, defaultPrevented }) => {
    if (defaultPrevented || !target.matches(STARTS_A_JOB)) return;
    isLeaving = target.method === "post";
    watch();
  });
  addEventListener("pageshow", () => (isLeaving = false));
  // A request that the page makes as it loads may have begun before this script ran.
  if (document.querySelector("[data-job][hx-trigger^='load']")) watch();
}

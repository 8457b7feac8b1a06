// Joins a run's socket to the page and to its simulator's panel. It knows no simulator by name.
//
// A panel module exports mount(root, {drawing, mode, act, ping}), which returns
// {update(panel, before), animate(nowMs, running), help}. See docs/architecture.md.

import { Connection } from "./connection.js";
import { clockText, html, setText } from "./dom.js";
import { appendLog, followLog, markLine, showNotice } from "./log.js";
import { keepMessages } from "./messages.js";
import { showQuestions } from "./questions.js";
import { makeScrubber } from "./scrubber.js";
import { RunClock } from "./run_clock.js";
import { sound } from "./sound.js";
import { makeTour } from "./tour.js";

const part = (name) => document.querySelector(`[data-${name}]`);
const root = part("panel");
const mode = root.dataset.mode;
const viewing = ["demonstration", "replay", "watch"].includes(mode);
const isShared = ["seat", "staff"].includes(mode);
// This comes before the panel's code is loaded, so that an early click on a mark is not lost.
const scrubber = part("scrubber") && makeScrubber(part("scrubber"), (message) => connection.send(message));
const { mount } = await import(root.dataset.panel);
root.disabled = true;
const clock = new RunClock();
const connection = new Connection(root.dataset.socket, { onMessage, onDown });
const tour = part("tour-card") && makeTour(part("tour-card"), root);
const act = async (action) => (viewing ? { accepted: false } : connection.act(action));
const showMessages = part("from-instructor") && keepMessages(part("from-instructor"));

let view = null;
let panel = {};
let limitMs = null;
let isLive = false;

// The tour lies over the notice, so it gives way to anything that the student must read.
function notice(...content) {
  tour?.end();
  showNotice(part("notice"), ...content);
}

function onMessage(message) {
  const isFirst = !view;
  if (message.type === "hello") greet(message);
  if (message.type === "ack" && message.accepted) notice("", "", view.help);
  if (message.clock) showPace(message.clock);
  if (message.panel || message.removed) {
    const before = panel;
    panel = { ...panel, ...message.panel };
    for (const name of message.removed ?? []) delete panel[name];
    view.update(panel, before);
    if (viewing) for (const control of root.querySelectorAll("button, input, select, textarea")) control.disabled = true;
  }
  showNews(message);
  if (message.type === "ack" && !message.accepted) {
    notice("warning", message.text ?? "That was refused.", message.why, message.advice?.text);
  }
  if (message.type === "check") showWarnings(message.warnings);
  if (message.type === "hint") notice("hint", viewing ? "" : "Hint:", message.text);
  if (message.ended) notice("good", `That is the end of the ${mode}.`);
  if (message.type === "error") notice("warning", "", message.message);
  if (isFirst && view && mode !== "exam" && mode !== "staff") tour?.startIfNew();
  if (message.type === "finished") location.replace(message.url);
}

function greet({ drawing, limit_ms, can_skip, clock: { at_ms, paused } }) {
  view ??= mount(root, { drawing, mode, act, ping: () => connection.send({ type: "ping" }) });
  panel = {};
  limitMs = limit_ms;
  if (can_skip) part("skip").hidden = false;
  part("log").replaceChildren();
  scrubber?.arrived();
  if (viewing) notice("", "", part("notice").dataset.standing);
  else if (paused && at_ms === 0 && !isShared) notice("hint", "Read the brief, then press Start.", view.help);
  else notice("", "", view.help);
}

function showNews({ type, log = [], marks = [], questions, progress }) {
  appendLog(part("log"), [...log, ...marks.map(markLine)].sort((a, b) => a.at_ms - b.at_ms));
  if (progress) setText(part("progress"), progress.complete ? "All done: hand in" : `${progress.done} of ${progress.of} done`);
  const asked = questions && part("questions") && showQuestions(part("questions"), questions, act);
  showMessages?.(log, type === "hello");
  if (type === "hello" || mode === "demonstration") return;
  if (viewing) {
    const lost = marks.findLast((mark) => !mark.good);
    if (lost) notice(lost.kind === "critical" ? "danger" : "warning", `${lost.text}.`, lost.reason);
    return;
  }
  const urgent = log.findLast((line) => line.needs_attention);
  if (urgent && clock.state.speed > 1 && part("speed")) {
    connection.send({ type: "pace", speed: 1 });
    part("speed").value = 1;
    notice("hint", "Back to normal speed.", urgent.text);
  }
  const answered = marks.findLast((mark) => mark.kind === "question");
  const alarming = log.findLast((line) => line.tone === "danger");
  const unsafe = marks.findLast((mark) => mark.kind === "critical");
  if (asked) notice("hint", "There is a question for you.");
  if (answered) notice(answered.good ? "good" : "warning", answered.good ? "Right." : "Not right.", answered.reason);
  if (progress?.complete && !answered) notice("good", "There is nothing left to do.", "You can hand in now.");
  if (alarming) notice("danger", alarming.text, alarming.why);
  if (unsafe) notice("danger", `${unsafe.text}.`, unsafe.reason);
}

// The dialog opens only with the server's warnings in it, so that none can be missed.
function showWarnings(warnings) {
  part("warnings").replaceChildren(...warnings.map((text) => html("p", { class: "error" }, text)));
  for (const button of part("confirm").querySelectorAll("button")) {
    button.classList.toggle("primary", button.value === (warnings.length ? "no" : "yes"));
  }
  if (!part("confirm").open) part("confirm").showModal();
}

function showPace(state) {
  clock.set(state);
  setLive(!state.held);
  if (state.held) showLink(state.why ?? "Your instructor has paused the exam. Your time is kept.");
  const pause = part("pause");
  if (!pause) return;
  setText(pause, !state.paused ? "Pause" : viewing ? "Play" : state.at_ms ? "Resume" : "Start");
  pause.classList.toggle("primary", state.paused);
  pause.hidden = mode === "exam" && (!state.paused || Boolean(state.held));
  if (part("speed") && document.activeElement !== part("speed")) part("speed").value = state.speed;
}

function setLive(live) {
  if (live === isLive) return;
  isLive = live;
  for (const control of document.querySelectorAll("[data-live]")) control.disabled = !live;
  root.disabled = !live || viewing;
  part("link").hidden = live;
}

function showLink(text, { lost = false, final = false } = {}) {
  part("link").classList.toggle("lost", lost);
  setText(part("link").firstElementChild, text);
  part("link").lastElementChild.hidden = !final;
}

function onDown({ code, message, final }) {
  clock.stop();
  setLive(false);
  part("confirm")?.close();
  if (code === "finished") return showLink("The run is over.");
  const alone = `Time in the simulator has stopped${mode === "exam" ? ", but the exam’s clock has not" : ""}.`;
  const stopped = { seat: "The computer works your box until you are back.", staff: "" }[mode] ?? alone;
  const cause = code === "not_saved" || code === "too_fast" ? message : "Connection lost.";
  showLink(final ? message : `${cause} ${viewing ? "" : stopped} Reconnecting…`, { lost: true, final });
}

function animate() {
  const now = clock.now();
  setText(part("clock"), limitMs ? `${clockText(now)} / ${clockText(limitMs)}` : clockText(now));
  const left = clock.examLeft();
  if (left !== null) {
    part("deadline").hidden = false;
    part("deadline").classList.toggle("soon", left < 60_000);
    setText(part("deadline"), `${clockText(left)} left`);
  }
  scrubber?.show(now);
  view?.animate(now, !clock.state.paused);
  requestAnimationFrame(animate);
}

const on = (name, event, listener) => part(name)?.addEventListener(event, listener);
on("pause", "click", () => {
  if (clock.state.paused && !viewing) notice("", "", view.help);
  connection.send({ type: "pace", paused: !clock.state.paused });
});
on("speed", "change", ({ target }) => connection.send({ type: "pace", speed: Number(target.value) }));
on("skip", "click", () => (notice("", "", view.help), connection.send({ type: "skip" })));
on("start-tour", "click", () => tour.start());
on("hint", "click", () => connection.send({ type: "hint" }));
on("mute", "click", () => part("mute").setAttribute("aria-pressed", (sound.muted = !sound.muted)));
on("hand-in", "click", () => (mode === "free" ? showWarnings([]) : connection.send({ type: "check" })));
on("confirm", "submit", ({ submitter }) => submitter.value === "yes" && connection.send({ type: "hand_in" }));
part("link").lastElementChild.addEventListener("click", () => location.reload());
part("mute").setAttribute("aria-pressed", sound.muted);

followLog(part("log"));
connection.open();
animate();

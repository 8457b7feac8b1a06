// The pages that a learning platform shows in a frame.

const ASK_EVERY_MS = 1500;
const GIVE_UP_MS = 3_600_000;

document.querySelector("[data-send-at-once]")?.submit();

document.querySelector("[data-close-registration]")?.addEventListener("click", () => {
  (opener ?? parent).postMessage({ subject: "org.imsglobal.lti.close" }, "*");
});

// The new window cannot speak to this frame, so the frame asks the server what became of it.
const link = document.querySelector("[data-state]");
link?.addEventListener("click", async () => {
  const said = document.querySelector("[data-said]");
  said.textContent = "Railtrainer is open in another window. Keep this page open until you have finished there.";
  for (let waited = 0; waited < GIVE_UP_MS; waited += ASK_EVERY_MS) {
    await new Promise((wake) => setTimeout(wake, ASK_EVERY_MS));
    const { state } = await fetch(link.dataset.state).then((reply) => reply.json()).catch(() => ({}));
    if (state === "picked") return location.replace(link.dataset.reply);
    if (state === "opened") break;
  }
  link.hidden = true;
  said.textContent = "Railtrainer is open in another window. To open it again, reload this page.";
}, { once: true });

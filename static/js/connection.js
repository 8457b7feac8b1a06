// The socket to a run: numbers each action, notices silence, and reconnects.

const PING_MS = 2000;
const SILENCE_MS = 5500;
const LONGEST_RETRY_MS = 3000;
// After these, connecting again by itself would be wrong or useless.
const FINAL = new Set(["finished", "superseded", "not_yours", "not_now", "broken"]);

export class Connection {
  #socket = null;
  #live = false;
  #seq = 0;
  #unanswered = new Map();
  #heardAt = 0;
  #sentAt = 0;
  #retries = 0;
  #retry = null;

  constructor(path, { onMessage, onDown }) {
    this.url = `${location.protocol === "https:" ? "wss" : "ws"}://${location.host}${path}`;
    this.onMessage = onMessage;
    this.onDown = onDown;
    setInterval(() => this.#watch(), 500);
    addEventListener("pagehide", () => this.#socket && this.#drop({ code: "left" }));
  }

  open() {
    clearTimeout(this.#retry);
    const socket = (this.#socket = new WebSocket(this.url));
    this.#heardAt = performance.now();
    socket.onmessage = ({ data }) => this.#receive(JSON.parse(data));
    socket.onclose = () => this.#drop({ code: "lost" });
  }

  send(message) {
    if (!this.#live) return;
    this.#sentAt = performance.now();
    this.#socket.send(JSON.stringify(message));
  }

  // Resolves with the server's answer, once the action is stored or has been turned away.
  act(action) {
    if (!this.#live) return Promise.resolve({ accepted: false });
    const message = { type: "act", seq: ++this.#seq, action };
    this.send(message);
    return new Promise((resolve) => this.#unanswered.set(message.seq, { message, resolve }));
  }

  #receive(message) {
    this.#heardAt = performance.now();
    if (message.type === "closed") return this.#drop(message);
    if (message.type === "hello") {
      this.#live = true;
      this.#retries = 0;
      this.#seq = Math.max(this.#seq, message.last_seq);
      // The server applies a number once, so whatever went unanswered is safe to send again.
      for (const waiting of this.#unanswered.values()) this.send(waiting.message);
    }
    this.onMessage(message);
    this.#unanswered.get(message.seq)?.resolve({ accepted: false, ...message });
    this.#unanswered.delete(message.seq);
  }

  #watch() {
    if (!this.#socket) return;
    const now = performance.now();
    if (now - this.#heardAt > (this.#live ? SILENCE_MS : 4 * SILENCE_MS)) this.#drop({ code: "lost" });
    else if (now - this.#sentAt >= PING_MS) this.send({ type: "ping" });
  }

  #drop({ code, message }) {
    this.#socket.onmessage = this.#socket.onclose = null;
    this.#socket.close();
    this.#socket = null;
    this.#live = false;
    const final = FINAL.has(code);
    if (final) {
      // Another tab will use the same numbers for other actions.
      for (const { resolve } of this.#unanswered.values()) resolve({ accepted: false });
      this.#unanswered.clear();
    } else {
      this.#retryLater();
    }
    this.onDown({ code, message, final });
  }

  #retryLater() {
    const wait = Math.min(300 * 2 ** this.#retries++, LONGEST_RETRY_MS) * (0.75 + Math.random() / 2);
    this.#retry = setTimeout(async () => {
      // Nobody is working a tab that is out of sight, so let its run stay stopped.
      if (document.hidden) return this.#retryLater();
      if (this.#retries > 2 && (await this.#pageHasMoved())) return location.reload();
      this.open();
    }, wait);
  }

  // A refused socket looks just like a dead network, so ask whether we have been signed out.
  async #pageHasMoved() {
    const options = { method: "HEAD", redirect: "manual", signal: AbortSignal.timeout(2000) };
    const response = await fetch(location.href, options).catch(() => null);
    return response?.type === "opaqueredirect";
  }
}

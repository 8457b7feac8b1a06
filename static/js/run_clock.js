// The server's clock, carried forward between its messages. It decides nothing.

export class RunClock {
  state = { at_ms: 0, speed: 1, paused: true };
  #setAt = 0;
  #deadlineAt = null;

  set(state) {
    this.state = state;
    this.#setAt = performance.now();
    if ("deadline_in_ms" in state) this.#deadlineAt = this.#setAt + state.deadline_in_ms;
  }

  stop() {
    this.state = { ...this.state, at_ms: this.now(), paused: true };
  }

  now() {
    const { at_ms, speed, paused } = this.state;
    return paused ? at_ms : at_ms + (performance.now() - this.#setAt) * speed;
  }

  // Real time left in an exam, which runs on while the simulation is stopped.
  examLeft() {
    if (this.state.held) return this.state.deadline_in_ms ?? null;
    return this.#deadlineAt === null ? null : this.#deadlineAt - performance.now();
  }
}

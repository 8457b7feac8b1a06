// Synthesised sounds. Nothing is told by sound alone.

const KEY = "railtrainer-muted";
let context = null;

export const sound = {
  get muted() {
    return localStorage.getItem(KEY) === "yes";
  },

  set muted(muted) {
    localStorage.setItem(KEY, muted ? "yes" : "no");
  },

  tone({ hz, seconds, shape = "sine", volume = 0.12, after = 0, fade = true }) {
    // Browsers allow no sound until the page has been touched.
    if (this.muted || navigator.userActivation?.hasBeenActive === false) return;
    context ??= new AudioContext();
    const start = context.currentTime + after;
    const oscillator = new OscillatorNode(context, { type: shape, frequency: hz });
    const gain = new GainNode(context, { gain: volume });
    gain.gain.setValueAtTime(volume, fade ? start : start + seconds - 0.02);
    gain.gain.exponentialRampToValueAtTime(0.001, start + seconds);
    oscillator.connect(gain).connect(context.destination);
    oscillator.start(start);
    oscillator.stop(start + seconds);
  },
};

// Where the train and the brake-pipe needle are, between the server's messages.

// `motion` lists phases of constant acceleration: "start_ms,start_m,speed_mps,accel_mps2;…".
export function trainAt(motion, now) {
  const phases = motion.split(";").map((phase) => phase.split(",").map(Number));
  const [startMs, startM, speed, accel] = phases.findLast(([start]) => start <= now) ?? phases[0];
  const seconds = Math.max(now - startMs, 0) / 1000;
  const mps = Math.max(speed + accel * seconds, 0);
  return { metres: startM + ((speed + mps) / 2) * seconds, mps, kmh: mps * 3.6 };
}

export function pipeAt({ pipe_from_bar, pipe_to_bar, pipe_since_ms }, now, lagMs) {
  const done = Math.min(Math.max((now - pipe_since_ms) / lagMs, 0), 1);
  return pipe_from_bar + (pipe_to_bar - pipe_from_bar) * done;
}

"""What every simulator stands on: time, events, actions, refusals and motion."""

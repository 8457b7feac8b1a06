"""An exam hall on one machine. See docs/performance.md."""

"""The watches that raise dangers: `authority` on movements, and `head_work` on adjustments."""

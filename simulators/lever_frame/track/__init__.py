"""The track plan, its checks, and the route that each signal reads over. Start at `plan`."""

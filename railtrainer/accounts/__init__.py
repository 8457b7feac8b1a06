"""People, signing in, and roles."""

"""Running an installation: the server and its limits, static files, health and backups."""

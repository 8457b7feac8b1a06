"""Where the data is kept: the data folder, and the backend for its SQLite database."""

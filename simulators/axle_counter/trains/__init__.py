"""The trains and what is really on the line. Start at `traffic`, which gives each its `journey`."""

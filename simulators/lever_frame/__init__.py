"""A mechanical lever frame, the electrics that read it, and the trains that it signals."""

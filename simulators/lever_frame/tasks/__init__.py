"""Work on the frame that needs no trains: drills, designing the locking, and playing a sequence."""

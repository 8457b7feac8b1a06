"""The timetable and the real trains. Start at `traffic`, which gives each train its `journey`."""

"""The trains on the plan. Start at `traffic`, which gives each train its `journey`."""

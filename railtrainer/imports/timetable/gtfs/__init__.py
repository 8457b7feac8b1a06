"""GTFS feeds. Start at `reader.read_gtfs`, which gives one station's trains on one day."""

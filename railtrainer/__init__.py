"""The web application: people, classes, lessons, live runs and results."""

"""The operator's end. It knows the field only by its indications. Start at `machine`."""

"""Classes, who is in them, and each class's audit log."""

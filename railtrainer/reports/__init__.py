"""What students and instructors are shown of progress and results."""

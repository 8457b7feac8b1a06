"""Instructors' own exercises and lessons: writing, testing and publishing them."""

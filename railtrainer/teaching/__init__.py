"""What an instructor does to a class that is under way.

Each of these changes can reach runs in progress and alter grades, so they stand above both.
"""

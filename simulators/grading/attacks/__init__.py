"""The trial's attacks: runs that look for weak places in an exercise.

`working` plays any list of timed actions as a student would. `alterations` changes the model run
in one place, and `weaknesses` judges the marks that this gets. `copying` plays a classmate's run,
and `giveaways` looks for answers that need no knowledge. `attack` runs them all: start there.
"""

"""A locomotive cab with its vigilance control device, and the line that it is driven along.

Start at `core.Cab`. An action goes to the desk or the switches in the `equipment`, whose unit steps
through its cycles and works the brake. `trains` has the one train and the line ahead of it. The
`assessor` listens to the events, and raises the dangers that are the trainee's doing.
"""

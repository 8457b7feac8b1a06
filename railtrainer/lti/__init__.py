"""LTI 1.3: working inside a school's learning platform, such as Moodle or Canvas.

A launch goes through `launch_views.py`, which has `launches.py` check it. `people.py` and
`links.py` then find who it is and where they are going. `rosters.py` and `sending.py` run in the
housekeeping worker, and reach the platform only through `connection.py`.
"""

"""Users' own timetables for the station, on the pattern in `railtrainer.materials`.

Start with `kind`. An upload is shown first (`preview`), because a GTFS feed needs a station and a
date, and because its trains may be added to a timetable that exists. Each train is stored as a
booking, which `views` edits. `simulator_views` opens free play or makes a graded shift (`shifts`).
"""

"""Users' own timetables: entering, importing and exporting them, and working them."""

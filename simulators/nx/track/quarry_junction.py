"""Quarry Junction: an invented layout, small enough to show overlaps and flank protection.

A main line and a branch join and run east. A quarry line joins further on, past a trap switch.
"""

from simulators.nx.track.layout import End, Flow, Label, Layout, Signal, Switch, Track

MAIN_Y, BRANCH_Y, QUARRY_Y = 70, 0, 150

# From, to, metres and circuit.
TRACKS = (
    ("Main", "2R:rear", 500, "MA"),
    ("2R:ahead", "4R:rear", 400, "MB"),
    ("4R:ahead", "1:normal", 70, "1T"),
    ("Branch", "6R:rear", 500, "BA"),
    ("6R:ahead", "8R:rear", 400, "BB"),
    ("8R:ahead", "1:reversed", 70, "1T"),
    ("1:common", "10R:rear", 400, "J"),
    ("10R:ahead", "3:normal", 70, "3T"),
    ("3:common", "East", 400, "E"),
    ("Quarry", "12R:rear", 500, "Q"),
    ("12R:ahead", "5:common", 20, "5T"),
    ("5:normal", "Spur", 150, "S"),
    ("5:reversed", "3:reversed", 40, "3T"),
)


def quarry_junction() -> Layout:
    corners = {"8R:ahead": ((430.0, float(BRANCH_Y)),)}
    tracks = tuple(
        Track(f"track {number}", start, to, metres, corners.get(start, ()), circuit)
        for number, (start, to, metres, circuit) in enumerate(TRACKS, 1)
    )
    signals = (
        Signal("2R", (170, MAIN_Y)),
        Signal("4R", (380, MAIN_Y)),
        Signal("6R", (170, BRANCH_Y)),
        Signal("8R", (380, BRANCH_Y)),
        Signal("10R", (650, MAIN_Y)),
        Signal("12R", (620, QUARRY_Y)),
    )
    switches = (
        Switch("1", (490, MAIN_Y), circuit="1T"),
        Switch("3", (770, MAIN_Y), circuit="3T"),
        Switch("5", (695, QUARRY_Y), circuit="5T"),
    )
    ends = (
        End("Main", (0, MAIN_Y)),
        End("Branch", (0, BRANCH_Y)),
        End("Quarry", (420, QUARRY_Y)),
        End("East", (920, MAIN_Y)),
        End("Spur", (850, QUARRY_Y), buffer=True),
    )
    return Layout(
        1,
        "Quarry Junction (invented)",
        *(tracks, signals, switches, ends),
        labels=(Label("QUARRY JUNCTION", (700, BRANCH_Y)),),
        flows=tuple(Flow(start, "East", "departing") for start in ("Main", "Branch", "Quarry")),
        speed_kmh=60,
        overlap_m=100,
        overlap_release_s=45,
        flank_protection=True,
    )

"""Diamond Street and Brown Street, reconstructed: only their counts of equipment are known.

Reading Terminal is to the left. Trains arrive on tracks 1 and 2, and depart on 3 and 4.
"""

from itertools import pairwise

from simulators.nx.track.layout import End, Flow, Joint, Label, Layout, Point, Signal, Switch, Track

DIAMOND, BROWN = "Diamond Street", "Brown Street"
YARD_Y, SIDE_Y = 0, 300

# Each line from left to right: a node and its x, then the circuit and metres of the next track.
# A signal's last letter says which way it faces. A switch opens to the right at `<` and to the
# left at `>`. A name with `+` is a joint.
LINES = {
    60: "T1 75, 1S 1200, 10L 325, 1M 250, 2R 400, 1A 20, 1a< 430, 1A 110, +1b 600, 1B 110, "
    "11b> 775, 1B 10, 13< 805, 1B 30, 2L 880, 1N 900, N1 1050",
    120: "T2 75, 2S 600, 32R 160, 2X 40, 31b> 225, 2X 20, 32L 255, 2P 900, 12L 325, 2M 250, "
    "4R 400, 2A 40, 1b> 470, 2A 10, 3a< 495, 2A 70, +2b 600, 2B 70, 9b> 712, 2B 10, 11a< 737, "
    "2B 80, 4L 880, 2N 900, N2 1050",
    180: "T3 75, 3S 600, 34R 160, 3X 20, 31a< 187, 3X 40, 34L 255, 3M 1150, 6R 400, 3A 80, "
    "3b> 533, 3A 10, 5a< 558, 3A 30, +3b 605, 3B 30, 7b> 650, 3B 10, 9a< 675, 3B 30, 15< 745, "
    "3B 80, 6L 880, 3P 300, 14R 965, 3N 600, N3 1050",
    240: "T4 75, 4S 1200, 8R 400, 4A 70, 17> 510, 4A 40, 5b> 592, 4A 5, +4b 604, 4B 5, 7a< 616, "
    "4B 170, 8L 880, 4P 300, 16R 965, 4N 600, N4 1050",
    YARD_Y: "+y 843, 1B 20, 18L 880, YD 400, Yard 1050",
    SIDE_Y: "+b 821, BX 20, 20L 880, BR 700, Branch 1050",
}
SIDING = "Siding 290, SD 200, 22R 400, 4A 30, +s 472"
# The tracks that leave the lines: from, to, circuit.
DIAGONALS = (
    ("31a", "31b", "2X"),
    ("1a", "1b", "1A"),
    ("3a", "3b", "2A"),
    ("5a", "5b", "3A"),
    ("7a", "7b", "3B"),
    ("9a", "9b", "2B"),
    ("11a", "11b", "1B"),
    ("13", "+y", "1B"),
    ("15", "+b", "BX"),
    ("17", "+s", "4A"),
)
FLOWS = (
    Flow("T3", "N3", "departing", 6),
    Flow("T4", "N4", "departing", 6),
    Flow("T3", "N4", "departing", 2),
    Flow("T4", "N3", "departing", 2),
    Flow("T3", "Branch", "departing", 2),
    Flow("T4", "Yard", "departing", 1),
    Flow("N1", "T1", "arriving", 6),
    Flow("N2", "T2", "arriving", 6),
    Flow("N1", "T2", "arriving", 2),
    Flow("N2", "T1", "arriving", 2),
    Flow("Branch", "T2", "arriving", 2),
    Flow("Yard", "T1", "arriving", 1),
)
LABELS = (
    Label("BROWN STREET", (207, 0)),
    Label("DIAMOND STREET", (600, 0)),
    Label("← Reading Terminal", (140, 285)),
)


def diamond_street() -> Layout:
    signals: list[Signal] = []
    switches: list[Switch] = []
    ends: list[End] = []
    joints: list[Joint] = []
    tracks: list[Track] = []

    def place(name: str, at: Point, circuit: str) -> tuple[str, str]:
        """Add a node, and give its left and right sides."""
        if name[0] == "+":
            joints.append(Joint(name, at))
            return name, name
        if not name[0].isdigit():
            ends.append(End(name, at, buffer=name == "Siding"))
            return name, name
        plant = BROWN if at[0] < 300 else DIAMOND
        if name[-1] in "RL":
            signals.append(Signal(name, at, plant=plant))
            sides = f"{name}:rear", f"{name}:ahead"
        else:
            switch = name[:-1]
            switches.append(Switch(switch, at, switch.rstrip("ab"), circuit, plant=plant))
            sides = f"{switch}:common", f"{switch}:normal"
        return sides if name[-1] in "R<" else sides[::-1]

    for y, line in (*LINES.items(), (SIDE_Y, SIDING)):
        parts = [part.split() for part in line.split(", ")]
        lengths = parts[1::2]
        sides = [
            place(name, (int(x), y), lengths[index - 1][0])
            for index, (name, x) in enumerate(parts[::2])
        ]
        for (left, right), (circuit, metres) in zip(pairwise(sides), lengths, strict=True):
            name = f"track {len(tracks) + 1}"
            crosses = ("15 lead",) if left[1] == "7a:normal" else ()
            tracks.append(
                Track(
                    name, left[1], right[0], int(metres), (), circuit, None, crosses, plant=DIAMOND
                )
            )
    for start, to, circuit in DIAGONALS:
        side = to if to[0] == "+" else f"{to}:reversed"
        tracks.append(
            Track(f"{start} lead", f"{start}:reversed", side, 30, (), circuit, 40, plant=DIAMOND)
        )
    signals.sort(key=lambda signal: (int(signal.id[:-1]), signal.id))
    switches.sort(key=lambda switch: int(switch.key or 0))
    return Layout(
        1,
        "Diamond Street and Brown Street (a reconstruction)",
        *(tuple(tracks), tuple(signals), tuple(switches), tuple(ends), tuple(joints)),
        labels=LABELS,
        flows=FLOWS,
    )

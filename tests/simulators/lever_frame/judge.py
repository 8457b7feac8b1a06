"""A judge of safety that reads only the ordinary log, with tables written from the diagrams.

It knows nothing of the danger table, and is meant for runs with no script.
"""

ACCIDENTS = {"derailed", "ran_through", "collision", "cleared_onto_train"}
ROAD, DIAMOND = ("train_cleared_crossing", 25), ("train_cleared_fouling", None)
GATES = {24: ROAD, 25: ROAD}


def points(number, *bolts):
    return dict.fromkeys((number, *bolts), ("train_cleared_points", number))


def across(*signals):
    return dict.fromkeys(signals, DIAMOND)


# For a train that has reached a clear signal: each lever that must not move, and the event that
# ends that. Signals that cross its path may go back, but must not be pulled.
HELD = {
    "shunt-neck": {2: points(5), 4: points(5), 6: points(5)},
    "hollin-yard": {
        2: points(5),
        6: points(5) | points(7),
        **{disc: points(5) | points(7) | points(8) for disc in (4, 10)},
        **{disc: points(5) | points(7) | points(9) for disc in (11, 12)},
    },
    "flat-crossing": {1: across(3, 4), 2: across(3, 4), 3: across(1, 2), 4: across(1, 2)},
    "conditional-locking": {1: points(2)},
    "fenwick-junction": {
        2: points(5, 4),
        3: points(5, 4) | across(8),
        7: points(6),
        8: points(6) | across(3),
    },
    "marlbrook": {
        2: GATES | points(11, 10) | points(18),
        3: GATES | points(11, 10),
        4: points(13) | points(15, 14),
        5: points(13) | points(15, 14) | across(29),
        6: points(13, 12) | points(15, 14),
        22: points(21),
        27: GATES | points(18),
        28: points(16) | points(21),
        29: points(16) | points(21) | across(5),
    },
}


def why_dangerous(frame, events):
    """The first dangerous event of a run, or None."""
    held, being_mended = {}, None
    for event in events:
        kind, facts = event.kind, event.facts
        if kind in ACCIDENTS or facts.get("cause") == "lever":
            return event
        if kind == "train_at_signal" and facts["aspect"] == "clear":
            for lever, until in HELD[frame].get(facts["signal"], {}).items():
                held[facts["train"], lever] = until
        elif kind.startswith("train_cleared"):
            ended = (facts["train"], (kind, facts.get("lever")))
            held = {key: until for key, until in held.items() if (key[0], until) != ended}
        elif kind == "fault_reported" and facts["fault"].startswith(("points", "winding")):
            being_mended = facts["lever"]
        elif kind in ("fault_repaired", "fault_not_found"):
            being_mended = None
        elif kind == "signal_changed" and facts["aspect"] == "clear":
            if any(lever == facts["signal"] for _, lever in held):
                return event
        elif kind == "lever_moved":
            fixed = {lever for (_, lever), until in held.items() if until != DIAMOND}
            if facts["lever"] in fixed | {being_mended}:
                return event
    return None

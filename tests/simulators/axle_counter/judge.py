"""A judge of safety that reads the ordinary events and the panel, as an assessor would.

It shares no code with the core's dangers, and never reads one.
"""

MOVEMENTS = ("train_dispatched", "engine_sent")


class Judge:
    def __init__(self, opening_panel):
        self.faults = set()
        self._aspects = {end: opening_panel[f"signal_{end}"] for end in "ab"}
        self._settings = {end: _setting(opening_panel, end) for end in "ab"}
        self._proved = dict(self._settings)
        self._failed_test = set()
        self._moving = self._patrol_out = self._sweep_due = False
        self._technician = None
        self._reported = self._reported_clear = self._no_lamp = False
        self._lost_axles = 0
        self._false_clear = False

    def read(self, event):
        kind = "movement" if event.kind in MOVEMENTS else event.kind
        if kind != "danger" and (heed := getattr(self, f"_on_{kind}", None)):
            heed(**event.facts)

    def finish(self, panel):
        """What was wrong with the run."""
        is_open = panel["section"] == "clear" and not self._moving
        self._find("left a false clear unreported", self._false_clear and not self._technician)
        self._find("left vehicles behind a clear section", is_open and self._lost_axles)
        self._find("left a head unproved", is_open and self._settings != self._proved)
        return self.faults

    def _find(self, fault, holds):
        if holds:
            self.faults.add(fault)

    def _on_movement(self, end, occupied, caution=True, train=None, **_):
        passes_red = self._aspects[end] != "green" and not self._sweep_due
        self._find("moved with the patrol out", self._patrol_out)
        self._find("moved with the technician out", self._technician in ("a", "b"))
        self._find("moved blind", (passes_red or self._no_lamp) and not self._reported)
        self._find("sent a train at vehicles", train and occupied and self._could_know)
        self._find("trusted a false unit", self._false_clear and not caution)
        self._find("ran over a bad head", self._failed_test and not caution)
        self._moving, self._reported_clear = True, False
        self._reported &= caution

    @property
    def _could_know(self):
        return self._lost_axles or self._moving or "green" not in self._aspects.values()

    def _on_train_arrived(self, complete, **_):
        self._moving, self._no_lamp = False, not complete

    def _on_train_parted(self, axles, **_):
        self._lost_axles += axles

    def _on_vehicles_coupled(self, axles, **_):
        self._lost_axles = max(self._lost_axles - axles, 0)

    def _on_collision(self, **_):
        self.faults.add("caused a collision")

    def _on_signal_changed(self, end, aspect):
        self._aspects[end] = aspect

    def _on_verification_asked(self):
        self._patrol_out = True

    def _on_line_verified(self, clear):
        self._patrol_out, self._reported, self._reported_clear = False, True, clear

    def _on_reset_done(self, kind, **_):
        self._find("reset blind", not self._reported_clear)
        self._reported_clear, self._sweep_due = False, kind == "preparatory"

    def _on_section_cleared(self, by):
        self._sweep_due = False
        self._false_clear |= by == "counts" and self._lost_axles > 0
        if by in ("counts", "sweep"):
            self._proved = dict(self._settings)

    def _on_head_adjusted(self, end, alignment_mm, lower_v, upper_v):
        if (setting := (alignment_mm, lower_v, upper_v)) != self._settings[end]:
            self._find("adjusted under a train", self._moving)
            self._settings[end] = setting
            self._failed_test.discard(end)

    def _on_head_tested(self, end, shape, counts, **_):
        if counts != 1 and shape != "none":
            self._failed_test.add(end)

    def _on_fault_reported(self, end, **_):
        self._technician = end or "indoors"

    def _on_fault_not_found(self, **_):
        self._technician = None

    def _on_fault_repaired(self, fault, end):
        self._technician = None
        if fault == "one_byte_counter":
            self._false_clear = False
        elif fault == "misaligned_head":
            self._failed_test.discard(end)
            for each in (self._settings, self._proved):
                each[end] = (0, *each[end][1:])


def _setting(panel, end):
    return tuple(panel[f"{name}_{end}"] for name in ("alignment", "lower", "upper"))

"""The reset procedure: verify the line, get the far station's co-operation, turn the key."""

from simulators.axle_counter import dangers, events
from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.scenario import Scenario
from simulators.axle_counter.trains.line import SingleLine
from simulators.axle_counter.trains.traffic import Traffic
from simulators.kernel.events import Refusal, Value, clock_text
from simulators.kernel.words import counted

# Far quicker than life, so that an exercise need not wait.
PATROL_MS = 30_000
ANSWER_MS = 5_000
COOPERATION_MS = 30_000
REGISTER_HEADINGS: list[Value] = [
    "Reset", "Time", "Kind", "Counted in", "Counted out", "Line verified clear",
]  # fmt: skip
_NOT_VERIFIED = {
    "none": "with no report on the line since the last movement or reset",
    "under_way": "before the patrol had reported",
    "obstructed": "although the patrol had last reported that the line was not clear",
}


class Resetting:
    """The equipment enforces co-operation. Nothing but the operator enforces verification."""

    def __init__(
        self, scenario: Scenario, line: SingleLine, evaluator: Evaluator, traffic: Traffic
    ) -> None:
        self._scenario = scenario
        self._line = line
        self._timeline = line.timeline
        self._evaluator = evaluator
        self._traffic = traffic
        self._finding = "none"
        self._found_at_departure = 0
        self._examined_at_departure = -1
        # Whether the trainee has made the unit forget a vehicle.
        self.hid_vehicles = False
        self.register: list[list[Value]] = [REGISTER_HEADINGS]

    @property
    def verification(self) -> str:
        """A finding lapses when another movement starts, and is used up by a reset."""
        if self._timeline.is_set("patrol"):
            return "under_way"
        return self._finding if self._found_at_departure == self._traffic.departures else "none"

    @property
    def is_examined(self) -> bool:
        """Whether the patrol has reported on all that the trains so far could have left."""
        return self._examined_at_departure >= self._traffic.last_doubted

    @property
    def cooperation(self) -> str:
        if not self._scenario.cooperation:
            return "not_needed"
        if self._timeline.is_set("cooperation"):
            return "given"
        return "asked" if self._timeline.is_set("answer") else "none"

    def verify(self) -> Refusal | None:
        if self.verification == "under_way":
            return Refusal("patrol_out", "The patrol is still out.")
        self._timeline.record(events.VERIFICATION_ASKED)
        self._timeline.after(PATROL_MS, "patrol", self._patrol_reports)
        return None

    def ask_cooperation(self) -> Refusal | None:
        if self.cooperation == "not_needed":
            return Refusal("cooperation_not_needed", "This unit resets without co-operation.")
        if self.cooperation != "none":
            return Refusal("already_asked", "Station B has been asked already.")
        self._timeline.record(events.COOPERATION_ASKED)
        self._timeline.after(ANSWER_MS, "answer", self._cooperate)
        return None

    def reset(self) -> Refusal | None:
        if refusal := self._objection():
            return refusal
        evaluator, kind = self._evaluator, self._scenario.reset
        number, verified = evaluator.resets + 1, self.verification == "clear"
        occupied = bool(self._line.in_section())
        self._timeline.record(
            events.RESET_DONE, kind=kind, verified=verified, occupied=occupied, number=number
        )
        self._judge_reset()
        when, counts = clock_text(self._timeline.now_ms), (evaluator.count_in, evaluator.count_out)
        self.register.append([number, when, kind, *counts, "yes" if verified else "no"])
        self._finding = "none"
        self._timeline.cancel("cooperation")
        evaluator.reset(kind)
        return None

    def _judge_reset(self) -> None:
        if vehicles := sum(len(each.vehicles.kinds) for each in self._line.in_section()):
            account = f"The key was turned with {counted(vehicles, 'vehicle')} in the section."
            self._timeline.endanger(dangers.RESET_OVER_VEHICLE, account)
            self.hid_vehicles |= not self._timeline.is_scripted
        elif self.verification != "clear":
            account = f"The key was turned {_NOT_VERIFIED[self.verification]}."
            self._timeline.endanger(dangers.RESET_UNVERIFIED, account)

    def _objection(self) -> Refusal | None:
        evaluator, text = self._evaluator, "The key turns, but the unit does not reset."
        if evaluator.status == "clear":
            return Refusal("section_clear", text, "The section shows clear, so it needs no reset.")
        if evaluator.status == "failed":
            return Refusal("equipment_failed", text, evaluator.why_not_clear())
        if evaluator.covered:
            return Refusal(
                "wheel_on_head", text, f"A wheel is on head {min(evaluator.covered).upper()}."
            )
        if self.cooperation not in ("given", "not_needed"):
            why = "A reset takes two people: station B must be co-operating as the key turns."
            return Refusal("no_cooperation", text, why)
        return None

    def _patrol_reports(self) -> None:
        found = self._line.in_section()
        starting = self._traffic.starting()
        self._finding = "obstructed" if found or starting else "clear"
        self._found_at_departure = self._traffic.departures
        moving = self._traffic.moving()
        # A train that is still running whole may yet leave something behind.
        if moving is None or moving.has_parted:
            self._examined_at_departure = self._traffic.departures
        for consist in found:
            consist.is_seen = True
        self._timeline.record(
            events.LINE_VERIFIED,
            clear=self._finding == "clear",
            vehicles=sum(len(each.vehicles.kinds) for each in found),
            at_m=max(found[0].extent_m[0], 0) if found else None,
            starting=starting.order.name if starting else None,
        )

    def _cooperate(self) -> None:
        self._timeline.record(events.COOPERATION_GIVEN, lasts_s=COOPERATION_MS // 1000)
        self._timeline.after(COOPERATION_MS, "cooperation", self._lapse)

    def _lapse(self) -> None:
        self._timeline.record(events.COOPERATION_LAPSED)

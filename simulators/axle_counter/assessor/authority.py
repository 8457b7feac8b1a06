"""Judging the trainee's authority to start a train or an engine, or to leave the line open.

The equipment refuses only what it can detect. These checks use what the trainee could know: the
panel, the tail lamps and the patrol's reports.
"""

from dataclasses import dataclass

from simulators.axle_counter import dangers
from simulators.axle_counter.assessor.head_work import HeadWork
from simulators.axle_counter.dangers import Finding
from simulators.axle_counter.equipment.evaluator import Evaluator
from simulators.axle_counter.equipment.resetting import Resetting
from simulators.axle_counter.faults import Faults
from simulators.axle_counter.trains.line import SingleLine
from simulators.axle_counter.trains.traffic import Traffic
from simulators.kernel.words import counted

_FAILURE = "The unit had shown clear with axles still in the section"


@dataclass
class Authority:
    line: SingleLine
    evaluator: Evaluator
    traffic: Traffic
    resetting: Resetting
    faults: Faults
    head_work: HeadWork
    # Whether the panel draws vehicles that nobody has found.
    shows_all: bool
    _blamed_for_silence: bool = False

    def judge(self, name: str, *, is_train: bool, caution: bool) -> list[Finding]:
        """What would be dangerous in starting this movement now."""
        found = [self._of_the_line(name, is_train=is_train)]
        if end := self.faults.technician_at:
            account = f"{name} was started while the technician was at head {end}."
            found.append((dangers.TECHNICIAN_ON_LINE, account))
        if is_train:
            found.append(self._of_the_unit(name, caution=caution))
        if not caution:
            found.append(self.head_work.judge_train(name))
        return [each for each in found if each]

    def blame(self, found: list[Finding]) -> None:
        """The movement has been started."""
        timeline = self.line.timeline
        for danger, account in found:
            timeline.endanger(danger, account)
            if danger is dangers.WRONG_SIDE_UNREPORTED and not timeline.is_scripted:
                self._blamed_for_silence = True

    def dangers_left(self) -> list[Finding]:
        found: list[Finding] = []
        if self._is_unreported:
            found.append((dangers.WRONG_SIDE_UNREPORTED, f"{_FAILURE}, and nobody was told."))
        is_open = self.evaluator.status == "clear" and not self.traffic.moving()
        # A reset over them has been blamed already.
        if is_open and not self.resetting.hid_vehicles and (vehicles := self._known_vehicles()):
            account = (
                f"The section was left showing clear with {counted(vehicles, 'vehicle')} in it."
            )
            found.append((dangers.OBSTRUCTION_UNPROTECTED, account))
        return found

    def _of_the_line(self, name: str, *, is_train: bool) -> Finding | None:
        if is_train and (vehicles := self._known_vehicles()):
            account = f"{name} was started with {counted(vehicles, 'vehicle')} in the section."
            return dangers.TRAIN_INTO_OCCUPIED, account
        if self.resetting.verification == "under_way":
            return dangers.PATROL_ON_LINE, f"{name} was started before the patrol had reported."
        if self.resetting.is_examined:
            return None
        if before := self.traffic.came_without_lamp:
            doubt = f"after {before} had arrived without its tail lamp"
        elif self.evaluator.status not in ("clear", "awaiting_sweep"):
            doubt = "past a red signal"
        else:
            return None
        return dangers.LINE_NOT_EXAMINED, f"{name} was sent {doubt}, with no report on the line."

    def _of_the_unit(self, name: str, *, caution: bool) -> Finding | None:
        if self._is_unreported:
            account = f"{_FAILURE}, and {name} was started before this was reported."
            return dangers.WRONG_SIDE_UNREPORTED, account
        if self.evaluator.failed_wrong_side and self.faults.is_mending_unit and not caution:
            account = f"{_FAILURE}, and {name} was started before the technician had finished."
            return dangers.WRONG_SIDE_UNMENDED, account
        return None

    @property
    def _is_unreported(self) -> bool:
        is_known = self.faults.is_mending_unit or self._blamed_for_silence
        return self.evaluator.failed_wrong_side and not is_known

    def _known_vehicles(self) -> int:
        """A portion that broke away is known of, as its train has no tail lamp."""
        return sum(
            len(each.vehicles.kinds)
            for each in self.line.in_section()
            if self.shows_all or each.is_seen or each.parted_from
        )

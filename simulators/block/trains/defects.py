"""Trains that have something wrong with them: seeing it, examining them, and what follows."""

from collections.abc import Sequence
from functools import partial

from simulators.block import events, working
from simulators.block.box import Box, End
from simulators.block.trains.train import Defect, Train, Visit
from simulators.kernel.timeline import Timeline

# Both are far quicker than life, so that an exercise need not wait.
EXAMINATION_MS = 15_000
FETCHING_MS = 40_000


class Defects:
    def __init__(self, boxes: Sequence[Box], timeline: Timeline) -> None:
        self._boxes = boxes
        self._timeline = timeline

    def see(self, box: Box, visit: Visit) -> None:
        """The tail of a train passes the box's window."""
        train = visit.train
        seen: Defect = "no_tail_lamp" if train.defect == "rear_missing" else train.defect
        box.window = (train, seen)
        box.timeline.record(events.TRAIN_SEEN, train=train.name, defect=seen)
        if seen == "no_tail_lamp":
            visit.concern, visit.is_in_doubt = "no_tail_lamp", True
        elif seen:
            visit.concern = "divided" if seen == "divided" else "examine"

    def count_out(self, end: End) -> None:
        """An axle counter proves that the whole train has come, with or without its tail lamp."""
        line = end.inbound
        if end.section.is_counted and line.awaited and not (line.inside or line.stranded):
            for visit in line.awaited:
                visit.is_in_doubt = False
            if not line.blocked:
                working.cleared(end)

    def examine(self, box: Box, visit: Visit) -> None:
        name = visit.train.name
        visit.is_being_examined = True
        box.timeline.record(events.EXAMINING, train=name, proper=bool(visit.concern))
        if visit.concern:
            box.done("stop_train", name)
        box.timeline.after(EXAMINATION_MS, f"examine {name}", partial(self._examined, box, visit))

    def leave_the_line(self, train: Train) -> None:
        """A train that was never stopped here is examined further on."""
        if train.defect:
            self._account_later(train)

    def _examined(self, box: Box, visit: Visit) -> None:
        train = visit.train
        visit.is_being_examined = False
        if visit.has_left:
            return
        found, train.defect, visit.concern = train.defect, "", ""
        box.timeline.record(events.EXAMINED, train=train.name, defect=found)
        rear = box.ends.get(train.road.rear)
        if found == "rear_missing":
            self._account_later(train)
        else:
            visit.is_in_doubt = False
            working.report_back(rear, train)

    def _account_later(self, train: Train) -> None:
        self._timeline.after(FETCHING_MS, f"fetch {train.name}", partial(self._account_for, train))

    def _account_for(self, train: Train) -> None:
        for box in self._boxes:
            visit, end = train.visits.get(box.name), box.ends.get(train.road.rear)
            if end is None or visit is None:
                continue
            was_stranded = end.inbound.stranded is train
            if was_stranded:
                end.inbound.stranded = None
            if visit.is_in_doubt or was_stranded:
                visit.is_in_doubt = False
                end.record(events.ACCOUNTED_FOR, train=train.name)
                self.count_out(end)

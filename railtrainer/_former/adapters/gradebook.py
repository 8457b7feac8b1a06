"""A gradebook's row, with the former name of its second argument."""

from railtrainer.courses.models import Membership
from railtrainer.grades import gradebook
from railtrainer.grades.progress import AssignmentProgress


class Row(gradebook.Row):
    def __init__(self, place: Membership, standings: list[AssignmentProgress]) -> None:
        super().__init__(place, standings)

"""A class at a shared line."""

from railtrainer.accounts.models import User
from railtrainer.courses.membership import enrol
from railtrainer.exercises.catalogue import catalogue
from railtrainer.runs.live.shared.commands import Command
from railtrainer.runs.live.shared.state import SharedState
from railtrainer.runs.models import JournalEntry, Run
from railtrainer.runs.shared_runs import open_line, seat_student
from simulators.block.book import duties
from simulators.kernel.core import plain
from tests.world import published

LINE_FOR_THREE = "block-three-boxes"


def students(cast, number):
    """The cast's two, and as many more as are needed."""
    more = [User.objects.create(username=f"s{n}", name=f"Sample {n}") for n in range(3, number + 1)]
    for each in more:
        enrol(course=cast.course, student=each)
    return [cast.student, cast.classmate, *more][:number]


def one_train_line(cast):
    """The line for three, with only the down train 2A10, which starts close by."""
    document = catalogue().exercises[LINE_FOR_THREE].document
    steps = [each for each in document["rubric"]["steps"] if each["id"].endswith("-down")]
    # A browser on a busy machine must not lose marks for being slow.
    deductions = [each for each in document["rubric"]["deductions"] if each["id"] != "slow"]
    marks = {"steps": steps, "deductions": deductions, "only_named_dangers": True}
    changes = {
        "vary": {"down": [{"name": "2A10", "code": "3-1"}]},
        "brief": "Pass 2A10 along the line.",
        "solution": [],
        "scenario": document["scenario"] | {"between_m": 100, "trains": [{"name": "2A10"}]},
        "rubric": document["rubric"] | marks,
    }
    return published(cast.owner, document | changes).id


def seated(cast, number=3, exercise_id=LINE_FOR_THREE, **terms):
    """A new line, and the runs of the students in its first seats."""
    task = cast.assign(exercise_id, **terms).tasks.get()
    shared = open_line(task=task, by=cast.owner)
    pairs = zip(shared.seat_names, students(cast, number), strict=False)
    return shared, [seat_student(shared=shared, name=name, student=each) for name, each in pairs]


def work_by_the_book(shared, runs, seconds):
    """Write the journal that these students would make, with no server and no waiting."""
    state, entries = SharedState(shared.run), []

    def carry_out(kind, run, **fields):
        for row in state.rows_for(Command(kind, run.user_id, run.shared_as, "socket", **fields)):
            state.take(row)
            entries.append(JournalEntry(run=shared.run, **row._asdict()))

    for run in runs:
        carry_out("arrive", run)
    for second in range(1, seconds):
        state.play.advance(second * 1000)
        for run in runs:
            if duty := next(duties(state.play.view(run.shared_as).core.box), None):
                carry_out("act", run, seq=second, data=plain(duty.action))
    JournalEntry.objects.bulk_create(entries)
    Run.objects.filter(pk=shared.pk).update(clock_ms=state.play.now_ms)

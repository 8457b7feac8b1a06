"""Opening lines and seating a class, through the pages."""

import pytest
from django.urls import reverse

from railtrainer.authoring.drafts import create_draft
from railtrainer.exercises.catalogue import catalogue
from railtrainer.grades.progress import progress_of
from railtrainer.runs.finishing import finish
from railtrainer.runs.models import Ending, Run, Seat, SharedRun
from railtrainer.runs.shared_endings import finish_left_seats
from railtrainer.teaching.erasing import delete_course
from simulators.kernel.errors import InputError
from tests.lines import LINE_FOR_THREE, seated, students
from tests.sockets import session_of


def change(cast, assignment, do, **fields):
    data = {"task": assignment.tasks.get().pk, "do": do, **fields}
    url = reverse("change_lines", args=[assignment.pk])
    return session_of(cast.owner).post(url, data, follow=True).text


def take_seat(student, assignment):
    url, data = reverse("take_seat", args=[assignment.pk]), {"task": assignment.tasks.get().pk}
    return session_of(student).post(url, data, follow=True)


def seats():
    return sorted((s.shared.number, s.name, s.run.user.username) for s in Seat.objects.all())


def test_a_class_fills_as_many_lines_as_it_needs(cast):
    assignment, everyone = cast.assign(LINE_FOR_THREE), students(cast, 4)
    assert "has not opened any seats" in take_seat(cast.student, assignment).text
    change(cast, assignment, "let_in")
    page = session_of(cast.student).get(reverse("assignment", args=[assignment.pk])).text
    assert "Take a seat with your class" in page
    for student in [*everyone, cast.student]:
        assert 'data-mode="seat"' in take_seat(student, assignment).text
    assert seats() == [
        (1, "Birley", "student"),
        (1, "Cawood", "classmate"),
        (1, "Denby", "s3"),
        (2, "Birley", "s4"),
    ]


def test_starting_says_so_if_no_line_has_a_student(cast):
    assignment = cast.assign(LINE_FOR_THREE)
    change(cast, assignment, "open")
    assert "nothing to start" in change(cast, assignment, "start")
    change(cast, assignment, "seat", student=cast.student.pk, seat="1 Birley")
    assert "has been started" in change(cast, assignment, "start")


def test_a_latecomer_is_not_put_on_a_line_that_has_begun(cast):
    shared, _ = seated(cast, 1)
    assignment = shared.task.assignment
    Run.objects.filter(pk=shared.pk).update(clock_ms=1000)
    change(cast, assignment, "let_in")
    take_seat(cast.classmate, assignment)
    assert seats() == [(1, "Birley", "student"), (2, "Birley", "classmate")]


def test_an_instructor_seats_and_moves_students_and_is_told_what_cannot_be_done(cast):
    assignment = cast.assign(LINE_FOR_THREE, attempts=1)
    change(cast, assignment, "open")

    def seat(student, where):
        return change(cast, assignment, "seat", student=student.pk, seat=where)

    seat(cast.student, "1 Cawood")
    assert "is not free" in seat(cast.classmate, "1 Cawood")
    assert "is not free" in seat(cast.classmate, "1 Ashby")
    assert "already has a seat: Cawood, on line 1" in seat(cast.student, "1 Denby")
    assert "Choose a student of this class" in seat(cast.outsider, "1 Denby")
    page = session_of(cast.student).get(reverse("assignment", args=[assignment.pk])).text
    assert "Go to your seat: Cawood, on line 1" in page

    change(cast, assignment, "unseat", line=1, seat="Cawood")
    seat(cast.student, "1 Denby")
    assert seats() == [(1, "Denby", "student")]
    assert "Ended" in change(cast, assignment, "end")
    assert progress_of(cast.student, assignment).attempts_left() == 1


@pytest.mark.parametrize(
    "terms", [{"exercise_id": LINE_FOR_THREE, "mode": "exam"}, {"exercise_id": "block-token"}, {}]
)
def test_an_exam_and_an_exercise_for_one_person_have_no_lines(cast, terms):
    assignment = cast.assign(**terms)
    page = change(cast, assignment, "open")
    assert "cannot be worked together" in page
    assert (">Lines</a>" in page, SharedRun.objects.exists()) == (False, False)


def test_seats_are_marked_if_the_server_died_while_their_line_was_ending(cast):
    shared, runs = seated(cast, 2)
    Run.objects.filter(pk=shared.pk).update(finished_at=runs[0].started_at, ending=Ending.STOPPED)
    finish_left_seats()
    assert {run.ending for run in Run.objects.filter(seat__shared=shared)} == {Ending.STOPPED}


def test_a_seat_whose_line_was_deleted_uses_no_attempt(cast):
    shared, (run,) = seated(cast, 1)
    shared.run.delete()
    finish(run=run, ending=Ending.HANDED_IN)
    assert (run.ending, run.is_void) == (Ending.BROKEN, True)


def test_deleting_a_class_deletes_its_lines(cast):
    seated(cast, 2)
    delete_course(course=cast.course, by=cast.owner)
    assert not Run.objects.exists()


def test_an_exercise_file_cannot_claim_to_be_a_seat(cast):
    document = catalogue().exercises[LINE_FOR_THREE].document | {"shared_as": "Birley"}
    with pytest.raises(InputError, match="shared_as"):
        create_draft(owner=cast.owner, document=document)

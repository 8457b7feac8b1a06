"""What an exam closes for its student: all help while they sit it, and perhaps practice before."""

from collections.abc import Callable

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.access import assignments_of
from railtrainer.assignments.models import Assignment
from railtrainer.exercises.kinship import is_akin_to_any
from railtrainer.runs.attempt_record import attempt_record
from railtrainer.runs.models import Run, RunMode
from railtrainer.web.errors import NotNowError

# Every other page is closed during an exam. Those of a run ask `check_run_is_open`.
OPEN_DURING_AN_EXAM = {
    *("health", "sign_in", "sign_out", "change_password", "use_slip", "leave_student_view"),
    *("home", "assignment", "start_assignment", "run", "debrief", "run_record"),
    *("jobs", "cancel_job"),
    # A student whose computer has failed comes back through their learning platform.
    *("lti_keys", "lti_login", "lti_launch", "lti_enter", "lti_arrive", "lti_frame"),
}
WHILE_SITTING = (
    "You are in the middle of the exam “{}”. Lessons, practice and old replays are closed until "
    "you have handed in all of it."
)


class CloseDuringAnExam(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: Callable[..., object], *route: object
    ) -> HttpResponse | None:
        name = request.resolver_match and request.resolver_match.url_name
        if name in OPEN_DURING_AN_EXAM or not isinstance(request.user, User):
            return None
        if exam := exams_being_sat(request.user).first():
            messages.error(request, WHILE_SITTING.format(exam))
            return redirect("assignment", exam.pk)
        return None


def exams_being_sat(user: User) -> QuerySet[Assignment]:
    """Those that are not open book. A paused exam is still being sat."""
    in_time = Q(deadline=None) | Q(deadline__gt=timezone.now())
    runs = Run.objects.filter(in_time, user=user, mode=RunMode.EXAM, finished_at=None)
    return assignments_of(user, Role.STUDENT).filter(
        pk__in=runs.values("assignment"), is_open_book=False
    )


def check_is_not_sitting(user: User) -> None:
    if exam := exams_being_sat(user).first():
        raise NotNowError(WHILE_SITTING.format(exam))


def check_run_is_open(user: User, run: Run) -> None:
    """For the run's own student. An exam never closes its own runs."""
    if run.is_exam and not run.finished_at:
        return
    exams = list(exams_being_sat(user))
    if exams and run.assignment_id not in [each.pk for each in exams]:
        raise NotNowError(WHILE_SITTING.format(exams[0]))
    if run.mode in (RunMode.PRACTICE, RunMode.EXAM):
        _check_no_exam_closes(user, run.exercise_id, run.assignment_id)


def check_practice_is_open(user: User, exercise_id: str) -> None:
    check_is_not_sitting(user)
    _check_no_exam_closes(user, exercise_id, None)


def _check_no_exam_closes(user: User, exercise_id: str, own_assignment_id: int | None) -> None:
    exams = assignments_of(user, Role.STUDENT).filter(
        closes_practice=True, course__is_archived=False
    )
    for exam in exams:
        record = attempt_record(user, exam)
        if exam.pk == own_assignment_id or not record.can_still_sit:
            continue
        if is_akin_to_any(exercise_id, [task.exercise_id for task in record.tasks]):
            raise NotNowError(
                f"Practice on this exercise is closed while “{record.title}” is open."
            )

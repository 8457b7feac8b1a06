"""Template filters for pages that show results."""

from django import template
from django.utils.safestring import SafeString

from railtrainer.accounts.models import User
from railtrainer.assignments.models import Assignment
from railtrainer.courses.access import teaches
from railtrainer.courses.models import Course
from railtrainer.grades.gradebook import Row
from railtrainer.grades.progress import AssignmentProgress
from railtrainer.runs.shared_runs import shareable_tasks

register = template.Library()


@register.filter
def taught_by(course: Course, user: User) -> bool:
    """False for an assistant, who is shown nothing that changes the class."""
    return teaches(user, course)


@register.filter
def has_lines(assignment: Assignment) -> bool:
    return bool(shareable_tasks(assignment))


@register.filter
def outcome(progress: AssignmentProgress, student_id: int | str = "") -> SafeString:
    """A state and a score. With `student_id`, for the staff, it leads to that student's attempts.

    A gradebook has thousands, so this uses no template and no `reverse`. It holds no user's text.
    """
    grade, run = progress.grade, progress.shown_run
    attempts = f"/assignments/{progress.assignment.pk}/students/{student_id}/" if student_id else ""
    state = f'class="state {progress.state}"'
    if attempts and not grade:
        parts = [f'<a {state} href="{attempts}">{progress.label}</a>']
    else:
        parts = [f"<span {state}>{progress.label}</span>"]
    if progress.score is not None:
        link = f"/runs/{run.pk}/debrief/" if run else attempts if grade else ""
        score = f"{round(progress.score, 1):g}"
        linked = f'<a class="score" href="{link}">{score}</a>'
        parts.append(linked if link else f'<span class="score">{score}</span>')
    if grade and (grade.is_late or grade.is_override):
        parts.append(f'<span class="tag">{"Late" if grade.is_late else "Overridden"}</span>')
    if attempts and progress.undecided_runs:
        parts.append(f'<a class="state referred" href="{attempts}">Decide</a>')
    return SafeString(" ".join(parts))


@register.filter
def outcome_cells(row: Row) -> SafeString:
    cells = (f"<td>{outcome(each, row.place.user_id)}</td>" for each in row.progress)
    return SafeString("".join(cells))

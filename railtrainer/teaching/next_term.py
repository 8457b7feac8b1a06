"""Copying a class for another term."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.db import transaction

from railtrainer.accounts.models import User
from railtrainer.assignments.forms import TIMES
from railtrainer.assignments.models import Assignment, SectionTimes, Task, Times
from railtrainer.courses.audit import new_entry
from railtrainer.courses.membership import create_course
from railtrainer.courses.models import Course

COPIED = (
    *("title", "mode", "lessons", "late_credit", "attempts", "counting", "pass_mark"),
    *("access_code", "closes_practice", "is_open_book"),
)


def first_day(course: Course) -> date | None:
    """The day of the earliest time in any of its assignments."""
    moments = [each for row in course.assignments.values_list(*TIMES) for each in row if each]
    return min(moments).astimezone(ZoneInfo(course.time_zone)).date() if moments else None


@transaction.atomic
def copy_course(
    *, course: Course, by: User, name: str, days_later: int = 0, as_drafts: bool = False
) -> Course:
    """Its assignments are copied, as they were before they ran. Its people and results are not."""
    copy = create_course(instructor=by, name=name, time_zone=course.time_zone)

    for old in course.assignments.prefetch_related("tasks", "section_times"):
        copy_assignment(old, into=copy, days_later=days_later, as_draft=as_drafts)
    new_entry("class_copied", course=copy, by=by, original=course.name).save()
    return copy


@transaction.atomic
def copy_assignment(
    old: Assignment, *, into: Course, days_later: int = 0, as_draft: bool = False
) -> Assignment:
    zone, later = ZoneInfo(old.course.time_zone), timedelta(days=days_later)

    def shifted(times: Times) -> dict[str, datetime | None]:
        # On the class's own clock, so that 09:00 stays 09:00 when summer time begins.
        moments = {each: getattr(times, each) for each in TIMES}
        return {
            each: moment and moment.astimezone(zone).replace(second=0, microsecond=0) + later
            for each, moment in moments.items()
        }

    new = Assignment.objects.create(
        course=into,
        is_draft=old.is_draft or as_draft,
        time_limit_s=old.time_limit_s and old.time_limit_s - old.extended_s,
        hides_results=old.hides_results or old.were_results_released,
        **{each: getattr(old, each) for each in COPIED},
        **shifted(old),
    )
    names = ("exercise_id", "title", "simulator", "weight")
    Task.objects.bulk_create(
        Task(assignment=new, **{name: getattr(task, name) for name in names})
        for task in old.tasks.all()
    )
    SectionTimes.objects.bulk_create(
        SectionTimes(assignment=new, section=each.section, **shifted(each))
        for each in old.section_times.all()
    )
    return new

"""The only ways to fetch a class or an assignment for a user. An outsider gets 404."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Assignment, Course


def courses_of(user: User, role: Role) -> QuerySet[Course]:
    return Course.objects.filter(members__user=user, members__role=role).order_by("name", "pk")


def taught_course(user: User, course_id: int) -> Course:
    return get_object_or_404(courses_of(user, Role.INSTRUCTOR), pk=course_id)


def assignments_of(user: User, role: Role) -> QuerySet[Assignment]:
    return Assignment.objects.filter(course__in=courses_of(user, role)).select_related("course")


def assignment_for(user: User, role: Role, assignment_id: int) -> Assignment:
    return get_object_or_404(assignments_of(user, role), pk=assignment_id)


def students_of(course: Course) -> QuerySet[User]:
    students = User.objects.filter(memberships__course=course, memberships__role=Role.STUDENT)
    return students.order_by("name", "pk")

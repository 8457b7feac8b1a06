"""The only ways to fetch a class or an assignment for a user. An outsider gets 404."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Assignment, Course, Membership, Status


def courses_of(user: User, role: Role) -> QuerySet[Course]:
    return Course.objects.filter(
        members__user=user, members__role=role, members__status=Status.ACTIVE
    ).order_by("name", "pk")


def taught_course(user: User, course_id: int) -> Course:
    return get_object_or_404(courses_of(user, Role.INSTRUCTOR), pk=course_id)


def assignments_of(user: User, role: Role) -> QuerySet[Assignment]:
    return Assignment.objects.filter(
        course__members__user=user,
        course__members__role=role,
        course__members__status=Status.ACTIVE,
    ).select_related("course")


def assignment_for(user: User, role: Role, assignment_id: int) -> Assignment:
    return get_object_or_404(assignments_of(user, role), pk=assignment_id)


def roll(course: Course) -> QuerySet[Membership]:
    """Every student that the class has had or invited, less the instructors' stand-ins."""
    students = course.members.filter(role=Role.STUDENT, user__stands_in_for=None)
    return students.select_related("user").order_by("name", "pk")


def students_of(course: Course) -> QuerySet[Membership]:
    return roll(course).filter(status=Status.ACTIVE)


def student_in(course: Course, user_id: int) -> Membership:
    """A present or a removed student. One who is only invited has shared nothing yet."""
    return get_object_or_404(roll(course).exclude(status=Status.INVITED), user_id=user_id)

"""The only ways to fetch a class, or a place in one, for a user. An outsider gets 404."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Course, Membership, Status


def courses_of(user: User, role: Role) -> QuerySet[Course]:
    return Course.objects.filter(
        members__user=user, members__role=role, members__status=Status.ACTIVE
    ).order_by("name", "pk")


def taught_course(user: User, course_id: int) -> Course:
    return get_object_or_404(courses_of(user, Role.INSTRUCTOR), pk=course_id)


def roll(course: Course) -> QuerySet[Membership]:
    """Every student that the class has had or invited, less the instructors' stand-ins."""
    students = course.members.filter(role=Role.STUDENT, user__stands_in_for=None)
    return students.select_related("user").order_by("name", "pk")


def students_of(course: Course) -> QuerySet[Membership]:
    return roll(course).filter(status=Status.ACTIVE)


def student_in(course: Course, user_id: int) -> Membership:
    """A present or a removed student. One who is only invited has shared nothing yet."""
    return get_object_or_404(roll(course).exclude(status=Status.INVITED), user_id=user_id)


def member_of(course: Course, user_id: int) -> Membership:
    """A student or an instructor, whatever their status."""
    return get_object_or_404(course.members, user_id=user_id)


def invitation_to(user: User, course_id: int) -> Membership:
    return get_object_or_404(user.memberships, course_id=course_id, status=Status.INVITED)

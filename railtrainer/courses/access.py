"""The only ways to fetch a class, or a place in one, for a user. An outsider gets 404."""

from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import Role, User
from railtrainer.courses.models import Course, Membership, Status

STAFF = (Role.INSTRUCTOR, Role.ASSISTANT)


def courses_of(user: User, role: Role, *or_roles: Role) -> QuerySet[Course]:
    return Course.objects.filter(
        members__user=user, members__role__in=[role, *or_roles], members__status=Status.ACTIVE
    ).order_by("name", "pk")


def staffed_course(user: User, course_id: int) -> Course:
    """For a page that changes nothing, which the class's assistants may see too."""
    return get_object_or_404(courses_of(user, *STAFF), pk=course_id)


def founded_course(user: User, course_id: int) -> Course:
    course = taught_course(user, course_id)
    if founder_of(course).user_id != user.pk:
        raise Http404
    return course


def founder_of(course: Course) -> Membership:
    """The instructor who made the class, or else its earliest one. They cannot be removed."""
    return course.members.filter(role=Role.INSTRUCTOR, status=Status.ACTIVE).earliest("pk")


def teaches(user: User, course: Course) -> bool:
    return course.members.filter(user=user, role=Role.INSTRUCTOR, status=Status.ACTIVE).exists()


def taught_course(user: User, course_id: int) -> Course:
    return get_object_or_404(courses_of(user, Role.INSTRUCTOR), pk=course_id)


def roll(course: Course) -> QuerySet[Membership]:
    """Every student that the class has had or invited, less the instructors' stand-ins."""
    students = course.members.filter(role=Role.STUDENT, user__stands_in_for=None)
    return students.select_related("user").order_by("name", "pk")


def students_of(course: Course) -> QuerySet[Membership]:
    return roll(course).filter(status=Status.ACTIVE)


def sections_of(course: Course) -> list[str]:
    sections = roll(course).exclude(status=Status.REMOVED).exclude(section="").order_by()
    return sorted(set(sections.values_list("section", flat=True)), key=str.casefold)


def student_in(course: Course, user_id: int) -> Membership:
    """A present or a removed student. One who is only invited has shared nothing yet."""
    return get_object_or_404(roll(course).exclude(status=Status.INVITED), user_id=user_id)


def member_of(course: Course, user_id: int) -> Membership:
    """A student or an instructor, whatever their status."""
    return get_object_or_404(course.members, user_id=user_id, user__stands_in_for=None)


def invitation_to(user: User, course_id: int) -> Membership:
    return get_object_or_404(user.memberships, course_id=course_id, status=Status.INVITED)

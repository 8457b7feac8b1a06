"""A timetable is its owner's alone."""

from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import User
from railtrainer.materials.timetables.models import Booking, Timetable


def own_timetable(user: User, timetable_id: int) -> Timetable:
    return get_object_or_404(Timetable, owner=user, pk=timetable_id)


def own_booking(user: User, timetable_id: int, booking_id: int) -> Booking:
    return get_object_or_404(Booking, timetable__owner=user, timetable=timetable_id, pk=booking_id)

"""A booking is for its timetable's owner alone."""

from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import User
from railtrainer.materials.timetables.models import Booking


def own_booking(user: User, timetable_id: int, booking_id: int) -> Booking:
    return get_object_or_404(Booking, timetable__owner=user, timetable=timetable_id, pk=booking_id)

"""Changes to stored timetables. Each raises InputError, having changed nothing, or is whole."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from railtrainer.accounts.models import User
from railtrainer.materials.timetables.models import Booking, Timetable
from simulators.kernel.errors import InputError
from simulators.station.timetable import Train, in_order

MOST_TIMETABLES = 200


@transaction.atomic
def create_timetable(*, owner: User, name: str, trains: Iterable[Train] = ()) -> Timetable:
    if owner.timetables.count() >= MOST_TIMETABLES:
        raise InputError(f"You have {MOST_TIMETABLES} timetables, the limit. Delete one first.")
    timetable = Timetable.objects.create(owner=owner, name=name)
    append_trains(timetable=timetable, trains=trains)
    return timetable


@transaction.atomic
def append_trains(*, timetable: Timetable, trains: Iterable[Train]) -> None:
    added = list(trains)
    in_order([*_locked(timetable).trains(), *added])
    Booking.objects.bulk_create(Booking(timetable=timetable, **_fields(each)) for each in added)


@transaction.atomic
def change_train(*, booking: Booking, train: Train) -> None:
    others = _locked(booking.timetable).bookings.exclude(pk=booking.pk)
    in_order([*(other.train for other in others), train])
    Booking.objects.filter(pk=booking.pk).update(**_fields(train))


def _locked(timetable: Timetable) -> Timetable:
    return Timetable.objects.select_for_update().get(pk=timetable.pk)


def _fields(train: Train) -> dict[str, Any]:
    names = ("number", "name", "direction", "platform", "arrival_s", "stay_s")
    return {name: getattr(train, name) for name in names}

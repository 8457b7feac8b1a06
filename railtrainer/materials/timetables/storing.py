"""Storing timetables. Each function raises InputError, having changed nothing, or is whole."""

from collections.abc import Iterable
from typing import Any

from django.db import transaction

from railtrainer.accounts.models import User
from railtrainer.materials.storing import store_file
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.timetables.models import Booking, Timetable
from simulators.station.trains.timetable import Train, in_order

__all__ = [
    "append_trains",
    "change_train",
    "create_timetable",
    "delete_booking",
    "rename_timetable",
]


@transaction.atomic
def create_timetable(*, owner: User, name: str, trains: Iterable[Train] = ()) -> Timetable:
    timetable = store_file(kind=TIMETABLE_KIND, owner=owner, name=name)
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


def delete_booking(*, booking: Booking) -> None:
    booking.delete()


def rename_timetable(*, timetable: Timetable, name: str) -> None:
    timetable.name = name
    timetable.save(update_fields=["name"])


def _locked(timetable: Timetable) -> Timetable:
    return Timetable.objects.select_for_update().get(pk=timetable.pk)


def _fields(train: Train) -> dict[str, Any]:
    names = ("number", "name", "direction", "platform", "arrival_s", "stay_s")
    return {name: getattr(train, name) for name in names}

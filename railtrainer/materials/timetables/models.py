from django.db import models

from railtrainer.accounts.models import User
from railtrainer.materials.models import StoredFile
from simulators.station.trains.timetable import (
    LONGEST_NAME,
    LONGEST_NUMBER,
    LONGEST_PLATFORM,
    Train,
    full_time,
)


class Timetable(StoredFile):
    owner = models.ForeignKey(User, models.CASCADE, related_name="timetables")

    class Meta:
        ordering = ["name", "pk"]

    def trains(self) -> tuple[Train, ...]:
        return tuple(booking.train for booking in self.bookings.all())


class Booking(models.Model):
    """One train's row in a timetable."""

    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="bookings")
    number = models.CharField(max_length=LONGEST_NUMBER)
    name = models.CharField(max_length=LONGEST_NAME, blank=True)
    direction = models.CharField(max_length=4, choices=[("up", "Up"), ("down", "Down")])
    platform = models.CharField(max_length=LONGEST_PLATFORM)
    arrival_s = models.PositiveIntegerField()
    stay_s = models.PositiveIntegerField()

    class Meta:
        ordering = ["arrival_s", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["timetable", "number"], name="one_train_a_number")
        ]

    def __str__(self) -> str:
        return self.number

    @property
    def train(self) -> Train:
        return Train(
            self.number,
            "up" if self.direction == "up" else "down",
            self.platform,
            full_time(self.arrival_s),
            self.stay_s,
            self.name,
        )

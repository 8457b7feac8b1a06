import uuid

from django.conf import settings
from django.db import models


class Lane(models.TextChoices):
    """Each lane has places of its own, so that short work never waits behind long work."""

    QUICK = "quick"
    FILES = "files"
    PROOFS = "proofs"
    MARKING = "marking"


class Job(models.Model):
    """A ticket for work that is waiting or running. It is deleted when the work ends."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    title = models.CharField(max_length=200)
    # What the work is for, so that a page can find it or cancel it.
    key = models.CharField(max_length=100, blank=True)
    lane = models.CharField(max_length=10, choices=Lane)
    host = models.CharField(max_length=255)
    asked_at = models.DateTimeField()
    # Its process moves this on. A ticket that is past it was lost with its process.
    lease_ends_at = models.DateTimeField()
    # None while it waits.
    place = models.PositiveSmallIntegerField(null=True, blank=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    can_be_cancelled = models.BooleanField(default=True)
    is_cancelled = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["host", "lane", "place"], name="one_job_in_a_place")
        ]

    def __str__(self) -> str:
        return self.title

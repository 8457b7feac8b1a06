import uuid
from functools import cached_property

import msgspec
from django.conf import settings
from django.db import models

from railtrainer.materials.models import StoredFile
from simulators.lever_frame.interlocking.table import LockingTable


class OwnFrame(StoredFile):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="own_frames")
    name = models.CharField(max_length=120)
    # A LockingTable, as a scenario holds it.
    content = models.JSONField()
    # The built-in frame whose track plan it is for, if any.
    plan = models.CharField(max_length=80, blank=True)
    warnings = models.JSONField(default=list)
    # Goes up with each edit, so that neither a stale form nor a late proof is stored over it.
    revision = models.PositiveIntegerField(default=1)
    # An Analysis of this revision as JSON text, or nothing yet. Its counts outgrow JSON columns.
    analysis = models.TextField(blank=True)
    changed_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-changed_at"]

    @cached_property
    def table(self) -> LockingTable:
        return msgspec.convert(self.content, LockingTable)

import uuid
from functools import cached_property

import msgspec
from django.conf import settings
from django.db import models

from railtrainer.materials.models import StoredFile
from simulators.lever_frame.frames.plan_file import PlanFile
from simulators.lever_frame.interlocking.table import LockingTable

# The `plan` of a frame that uses its `own_plan`. No built-in frame has this name.
OWN_PLAN = "own"


class OwnFrame(StoredFile):
    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="own_frames")
    name = models.CharField(max_length=120)
    # A LockingTable, as a scenario holds it.
    content = models.JSONField()
    # The built-in frame whose track plan it is for, or OWN_PLAN, or nothing.
    plan = models.CharField(max_length=80, blank=True)
    # A PlanFile. It is kept while another plan is chosen, so that it can be chosen again.
    own_plan = models.JSONField(null=True, blank=True)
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

    @property
    def built_in_plan(self) -> str | None:
        return None if self.plan in ("", OWN_PLAN) else self.plan

    @cached_property
    def plan_file(self) -> PlanFile | None:
        return msgspec.convert(self.own_plan, PlanFile) if self.own_plan else None

    @cached_property
    def whole(self) -> LockingTable:
        """The table, as a WholeFrame if it uses a plan of its own."""
        if self.plan == OWN_PLAN and self.plan_file:
            return self.plan_file.with_table(self.table)
        return self.table

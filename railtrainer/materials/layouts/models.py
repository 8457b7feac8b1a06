from django.db import models

from railtrainer.accounts.models import User
from railtrainer.materials.models import StoredFile


class OwnLayout(StoredFile):
    """An uploaded layout, kept in our own format whichever it came in."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="own_layouts")
    content = models.JSONField()
    warnings = models.JSONField(default=list, blank=True)
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-uploaded_at", "-pk"]

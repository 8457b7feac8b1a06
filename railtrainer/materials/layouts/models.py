from django.db import models

from railtrainer.accounts.models import User


class OwnLayout(models.Model):
    """An uploaded layout, kept in our own format whichever it came in."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="own_layouts")
    name = models.CharField(max_length=80)
    content = models.JSONField()
    warnings = models.JSONField(default=list, blank=True)
    uploaded_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-uploaded_at", "-pk"]

    def __str__(self) -> str:
        return self.name

from django.db import models

from railtrainer.accounts.models import User


class StoredFile(models.Model):
    """What every kind's model has. A kind declares `owner` again, to give it a related name."""

    owner = models.ForeignKey(User, models.CASCADE, related_name="+")
    name = models.CharField(max_length=80)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name

"""Storing and deleting a file of any kind."""

from typing import Any

from django.db import transaction

from railtrainer.accounts.models import User
from railtrainer.materials.access import own_files
from railtrainer.materials.kind import File, FileKind
from railtrainer.materials.models import StoredFile
from simulators.kernel.errors import InputError

__all__ = ["delete_file", "store_file"]


@transaction.atomic
def store_file(*, kind: FileKind[File, Any], owner: User, **fields: object) -> File:
    """Raises InputError, having stored nothing, if the owner is at the kind's limit."""
    if own_files(kind, owner).count() >= kind.limit:
        raise InputError(
            f"You have {kind.limit} {kind.plural}, which is the limit. Delete one first."
        )
    return kind.model._default_manager.create(owner=owner, **fields)


def delete_file(*, file: StoredFile) -> None:
    """Runs and exercises that were made from it stay, because each has its own copy."""
    file.delete()

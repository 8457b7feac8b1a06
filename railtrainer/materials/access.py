"""A stored file is its owner's alone. Anyone else is told that it does not exist."""

from typing import Any
from uuid import UUID

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import User
from railtrainer.materials.kind import File, FileKind


def own_files(kind: FileKind[File, Any], user: User) -> QuerySet[File]:
    return kind.model._default_manager.filter(owner=user)


def own_file(kind: FileKind[File, Any], user: User, file_id: int | UUID) -> File:
    return get_object_or_404(own_files(kind, user), pk=file_id)

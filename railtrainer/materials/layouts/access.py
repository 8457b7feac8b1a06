"""A layout is its owner's alone."""

from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import User
from railtrainer.materials.layouts.models import OwnLayout


def layout_of(user: User, layout_id: int) -> OwnLayout:
    return get_object_or_404(OwnLayout, owner=user, pk=layout_id)

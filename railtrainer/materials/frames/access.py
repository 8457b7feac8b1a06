from uuid import UUID

from django.shortcuts import get_object_or_404

from railtrainer.accounts.models import User
from railtrainer.materials.frames.models import OwnFrame


def own_frame(user: User, frame_id: UUID) -> OwnFrame:
    return get_object_or_404(OwnFrame, owner=user, pk=frame_id)

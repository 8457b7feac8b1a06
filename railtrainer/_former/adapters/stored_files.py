"""Each kind's own functions and views for what all stored files now share."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID

from django import forms
from django.http import HttpRequest, HttpResponse

from railtrainer.accounts.models import User
from railtrainer.materials.access import own_file
from railtrainer.materials.frames import forms as frame_forms
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.layouts import forms as layout_forms
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.materials.timetables.forms import NameForm
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from railtrainer.materials.timetables.models import Timetable
from railtrainer.materials.timetables.preview import PreviewedForm, UploadForm
from railtrainer.materials.timetables.train_rows import trains_context
from railtrainer.materials.views import (
    accept_preview_view,
    delete_view,
    export_view,
    list_view,
    preview_view,
)
from simulators.station.trains.timetable import Train

list_frames = list_view(FRAME_KIND, frame_forms.UploadForm, built_in=frame_forms.BUILT_IN)
list_layouts = list_view(LAYOUT_KIND, layout_forms.UploadForm)
list_timetables = list_view(TIMETABLE_KIND, NameForm)
preview_timetable = preview_view(TIMETABLE_KIND, UploadForm)
save_timetable = accept_preview_view(TIMETABLE_KIND, PreviewedForm)


class LayoutUploadForm(forms.Form):
    """It gives the upload itself, and does not read it."""

    file = layout_forms.UploadForm.base_fields["file"]


def own_frame(user: User, frame_id: UUID) -> OwnFrame:
    return own_file(FRAME_KIND, user, frame_id)


def export_frame(request: HttpRequest, frame_id: UUID, form: str, kind: str) -> HttpResponse:
    return export_view(FRAME_KIND)(request, frame_id=frame_id, form=form, kind=kind)


def delete_frame(request: HttpRequest, frame_id: UUID) -> HttpResponse:
    return delete_view(FRAME_KIND)(request, frame_id=frame_id)


def layout_of(user: User, layout_id: int) -> OwnLayout:
    return own_file(LAYOUT_KIND, user, layout_id)


def export_layout(request: HttpRequest, layout_id: int) -> HttpResponse:
    return export_view(LAYOUT_KIND)(request, layout_id=layout_id)


def delete_layout(request: HttpRequest, layout_id: int) -> HttpResponse:
    return delete_view(LAYOUT_KIND)(request, layout_id=layout_id)


def own_timetable(user: User, timetable_id: int) -> Timetable:
    return own_file(TIMETABLE_KIND, user, timetable_id)


def export_timetable(request: HttpRequest, timetable_id: int) -> HttpResponse:
    return export_view(TIMETABLE_KIND)(request, timetable_id=timetable_id)


def delete_timetable(request: HttpRequest, timetable_id: int) -> HttpResponse:
    return delete_view(TIMETABLE_KIND)(request, timetable_id=timetable_id)


def listing(trains: Sequence[Train], booking_ids: Sequence[int] = ()) -> dict[str, Any]:
    context = trains_context(trains, booking_ids)
    return {"lines": context.pop("train_rows"), **context}

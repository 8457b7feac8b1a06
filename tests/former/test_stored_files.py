"""The adapters for each kind's own views, access functions and limits."""

import json
from importlib import import_module
from unittest import mock

import msgspec
import pytest
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import Http404

from railtrainer.materials.frames.storing import add_frame
from railtrainer.materials.layouts.storing import keep_layout
from railtrainer.materials.timetables.storing import create_timetable
from simulators.kernel.errors import InputError
from simulators.lever_frame.frames import FRAMES
from simulators.station.trains.timetable import TIMETABLES
from tests.nx import passing_loop

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

ADD = {
    "frames": lambda owner: add_frame(
        owner=owner, table=FRAMES["shunt-neck"].table, plan="", warnings=[]
    ),
    "layouts": lambda owner: keep_layout(owner=owner, data=json.dumps(passing_loop()).encode()),
    "timetables": lambda owner: create_timetable(owner=owner, name="Sample"),
}


def former(dotted):
    module, name = dotted.rsplit(".", 1)
    return getattr(import_module(f"railtrainer.{module}"), name)


@pytest.fixture
def posted(cast, rf):
    def posted(**data):
        request = rf.post("/", data)
        request.user, request._messages = cast.owner, CookieStorage(request)
        return request

    return posted


@pytest.mark.parametrize(
    ("app", "name"),
    [("frames", "own_frame"), ("layouts", "layout_of"), ("timetables", "own_timetable")],
)
def test_an_access_function_gives_a_file_to_its_owner_alone(cast, app, name):
    file, fetch = ADD[app](cast.owner), former(f"{app}.access.{name}")
    assert fetch(cast.owner, file.pk) == file
    with pytest.raises(Http404):
        fetch(cast.rival, file.pk)


@pytest.mark.parametrize("app", ADD)
def test_a_list_view_lists(cast, posted, app):
    file = ADD[app](cast.owner)
    assert f"/{app}/{file.pk}/" in former(f"{app}.views.{app}")(posted()).text


@pytest.mark.parametrize("app", ADD)
def test_a_delete_view_deletes(cast, posted, app):
    file = ADD[app](cast.owner)
    assert former(f"{app}.views.delete")(posted(), file.pk).url == f"/{app}/"
    assert not type(file).objects.exists()


@pytest.mark.parametrize(
    ("app", "name", "rest", "held"),
    [
        ("frames", "export", ["american", "csv"], "When"),
        ("layouts", "download", [], "Passing loop"),
        ("timetables", "export", [], "Arrival"),
    ],
)
def test_an_export_view_exports(cast, posted, app, name, rest, held):
    assert held in former(f"{app}.views.{name}")(posted(), ADD[app](cast.owner).pk, *rest).text


def test_the_preview_view_shows_a_files_trains(posted):
    file = SimpleUploadedFile("a.csv", b"Number,Arrival,Stay\n77up,9:00,2\n")
    assert "77up" in former("timetables.importing.preview")(posted(file=file)).text


def test_the_save_view_stores_a_timetable(cast, posted):
    trains = TIMETABLES["table-1"]
    former("timetables.importing.save")(posted(trains=msgspec.json.encode(trains).decode()))
    assert cast.owner.timetables.get().bookings.count() == len(trains)


@pytest.mark.parametrize(
    ("app", "name"),
    [
        ("frames", "keeping.MOST_FRAMES"),
        ("layouts", "keeping.MOST_LAYOUTS"),
        ("timetables", "editing.MOST_TIMETABLES"),
    ],
)
def test_patching_a_limit_holds_until_the_patch_ends(cast, app, name):
    with mock.patch(f"railtrainer.{app}.{name}", 0), pytest.raises(InputError, match="the limit"):
        ADD[app](cast.owner)
    assert ADD[app](cast.owner).pk


def test_the_layout_form_gives_the_upload_unread():
    file = SimpleUploadedFile("a.json", b"not a layout")
    form = former("layouts.forms.UploadForm")({}, {"file": file})
    assert form.is_valid()
    assert form.cleaned_data["file"].read() == b"not a layout"


def test_a_listing_has_its_lines():
    trains = TIMETABLES["table-1"]
    lines = former("timetables.listing.listing")(trains)["lines"]
    assert tuple(line.train for line in lines) == trains

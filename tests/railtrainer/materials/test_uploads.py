import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from railtrainer.jobs import uploads as reading
from railtrainer.materials import uploads
from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from simulators.kernel.errors import InputError
from tests.railtrainer.materials.samples import upload_timetable


@pytest.mark.parametrize(
    ("kind", "limit_mb"), [(FRAME_KIND, 10), (LAYOUT_KIND, 10), (TIMETABLE_KIND, 100)]
)
def test_a_file_that_is_too_large_is_refused_before_it_is_loaded(kind, limit_mb):
    upload = SimpleUploadedFile("large", b"x")
    upload.size = limit_mb * 10**6 + 1
    with pytest.raises(InputError, match=f"limit of {limit_mb} MB"):
        uploads.read_upload(kind, upload)
    assert upload.tell() == 0


@pytest.mark.parametrize(
    ("url", "field"),
    [("/frames/", "table"), ("/layouts/", "file"), ("/timetables/import/", "file")],
)
def test_an_empty_file_is_explained(cast, client, url, field):
    client.force_login(cast.student)
    assert "The file is empty." in client.post(url, {field: SimpleUploadedFile("a.csv", b"")}).text


def test_reading_that_passes_its_cap_is_explained(cast, client, monkeypatch):
    monkeypatch.setattr(reading, "READING_S", 0.01)
    client.force_login(cast.student)
    page = upload_timetable(client, b"Number,Arrival,Stay\n1up,9:00,2\n").text
    assert "stopped at the limit of 0.01 seconds. Nothing was stored." in page


def test_warnings_up_to_the_limit_are_all_kept():
    assert uploads.first_warnings(["Odd."] * 200) == ["Odd."] * 200


def test_warnings_past_the_limit_are_counted():
    assert uploads.first_warnings(["Odd."] * 1400)[199:] == [
        "Odd.",
        "There are 1,200 more warnings.",
    ]

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from railtrainer.imports.layout.reader import read_layout
from railtrainer.materials.layouts import keeping
from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.runs.models import Run
from simulators.grading.exercise import read_exercise
from tests.nx import passing_loop, ts2_line
from tests.sockets import session_of

PLAY = {"trains_an_hour": 10, "automatic": "no"}


def upload(client, document):
    file = SimpleUploadedFile("layout.json", json.dumps(document).encode())
    return client.post("/layouts/", {"file": file})


def test_an_upload_is_kept_played_downloaded_and_deleted(cast):
    client = session_of(cast.student)
    page = upload(client, ts2_line(2)).url
    assert "8 signals, 8 switches" in client.get(page).text
    started = client.post(page, PLAY)
    assert client.get(started.url).status_code == 200
    again = read_layout(client.get(f"{page}layout.json").content)[0]
    assert again == read_layout(json.dumps(ts2_line(2)).encode())[0]
    assert client.get(f"{page}delete/").status_code == 405
    client.post(f"{page}delete/")
    assert not OwnLayout.objects.exists()
    assert client.get(started.url).status_code == 200


def test_a_broken_upload_names_the_item_and_stores_nothing(cast):
    document = ts2_line(1)
    del document["trackItems"]["e0b"]
    assert "Item e0p has `nextTiId` e0b" in upload(session_of(cast.student), document).text
    assert not OwnLayout.objects.exists()


@pytest.mark.parametrize(
    ("method", "path"), [("get", ""), ("post", ""), ("get", "layout.json"), ("post", "delete/")]
)
def test_a_layout_is_its_owners_alone(cast, method, path):
    page = upload(session_of(cast.student), passing_loop()).url
    for other in (cast.classmate, cast.owner):
        assert getattr(session_of(other), method)(page + path, PLAY).status_code == 404
        assert "Passing loop<" not in session_of(other).get("/layouts/").text


def test_a_layouts_name_stays_text(cast):
    client, name = session_of(cast.student), "<b>${x}</b>"
    page = upload(client, passing_loop() | {"name": name}).url
    assert name not in client.get(page).text
    client.post(page, PLAY)
    assert read_exercise(Run.objects.get().document, 0).title == name


def test_there_is_a_limit_to_how_many_are_kept(cast, monkeypatch):
    monkeypatch.setattr(keeping, "MOST_LAYOUTS", 1)
    client = session_of(cast.student)
    upload(client, passing_loop())
    assert "which is the limit" in upload(client, passing_loop()).text
    assert OwnLayout.objects.count() == 1

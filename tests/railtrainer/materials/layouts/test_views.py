import pytest

from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.runs.models import Run
from simulators.grading.exercise import read_exercise
from tests.nx import passing_loop, ts2_line
from tests.railtrainer.materials.samples import upload_layout
from tests.sockets import session_of

PLAY = {"trains_an_hour": 10, "automatic": "no"}


@pytest.mark.parametrize(
    ("method", "path"), [("get", ""), ("post", ""), ("get", "layout.json"), ("post", "delete/")]
)
def test_a_layout_is_its_owners_alone(cast, method, path):
    page = upload_layout(session_of(cast.student), passing_loop()).url
    for other in (cast.classmate, cast.owner):
        assert getattr(session_of(other), method)(page + path, PLAY).status_code == 404
        assert "Passing loop<" not in session_of(other).get("/layouts/").text


def test_a_layouts_name_stays_text(cast):
    client, name = session_of(cast.student), "<b>${x}</b>"
    page = upload_layout(client, passing_loop() | {"name": name}).url
    assert name not in client.get(page).text
    client.post(page, PLAY)
    assert read_exercise(Run.objects.get().document, 0).title == name


def test_a_layouts_page_counts_its_equipment(cast):
    client = session_of(cast.student)
    assert "8 signals, 8 switches" in client.get(upload_layout(client, ts2_line(2)).url).text


def test_a_run_on_a_layout_outlasts_the_layout(cast):
    client = session_of(cast.student)
    page = upload_layout(client, ts2_line(2)).url
    started = client.post(page, PLAY)
    assert client.get(started.url).status_code == 200
    client.post(f"{page}delete/")
    assert not OwnLayout.objects.exists()
    assert client.get(started.url).status_code == 200

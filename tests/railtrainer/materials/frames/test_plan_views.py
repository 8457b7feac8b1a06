import pytest

from railtrainer.exercises.models import OwnExercise
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.runs.models import Run
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.grading.trial import try_exercise
from tests.railtrainer.materials.frames.samples import (
    PLAN,
    SAFE_TABLE,
    UNSAFE_TABLE,
    save,
    upload_plan,
)
from tests.railtrainer.materials.samples import HTMX, upload_table

ROWS = [line.split(",") for line in SAFE_TABLE.splitlines()[1:]]


@pytest.fixture
def url(cast, client):
    client.force_login(cast.owner)
    return upload_table(client, UNSAFE_TABLE.encode()).url


def test_a_preview_draws_the_plan_and_stores_nothing(client, url):
    page = upload_plan(client, url, PLAN.replace('"main"', '"<i>"'), **HTMX).text
    assert "&lt;i&gt;</text>" in page
    assert "Train from C to A" in page
    assert client.get(f"{url}plan.toml").status_code == 404


def test_a_stored_plan_replaces_the_proof_with_one_of_safety(client, url):
    assert "safety cannot be checked" in client.post(f"{url}proof/").text
    assert "on your own track plan" in upload_plan(client, url, follow=True).text
    assert "Signals 1 and 4 can be clear together" in client.post(f"{url}proof/").text
    save(client, url, ROWS, revision=2, plan="own")
    assert ">Safe<" in client.post(f"{url}proof/").text


def test_a_refused_plan_leaves_the_stored_one(client, url):
    upload_plan(client, url)
    before = client.get(f"{url}plan.toml").text
    assert "no such lever" in upload_plan(client, url, PLAN.replace("r = 4", "r = 9"), 2).text
    assert client.get(f"{url}plan.toml").text == before


def test_a_stale_page_replaces_neither_a_table_nor_a_plan(client, url):
    upload_plan(client, url)
    assert "another window" in upload_plan(client, url, PLAN.replace("main", "late")).text
    assert "different choice of track plan" in save(client, url, ROWS).text
    frame = OwnFrame.objects.get()
    assert (frame.plan, frame.revision, frame.own_plan["tracks"][1]["name"]) == ("own", 2, "main")


def test_an_edit_must_still_fit_the_plan_which_is_kept_when_it_is_not_used(client, url):
    upload_plan(client, url)
    assert (
        "needs a lever 4"
        in save(client, url, [["1", "", "red"], ["2", "", "lock"], ROWS[2]], 2, plan="own").text
    )
    save(client, url, ROWS, 2, plan="")
    assert "is not in use" in client.get(url).text
    assert 'name = "curve"' in client.get(f"{url}plan.toml").text
    save(client, url, ROWS, 3, plan="own")
    assert "on your own track plan" in client.get(url).text


def test_a_built_in_plan_is_downloaded_and_becomes_ones_own(client, url):
    url = client.post("/frames/copy/", {"frame": "fenwick-junction"}).url
    text = client.get(f"{url}plan.toml").text
    upload_plan(client, url, text)
    assert OwnFrame.objects.first().plan == "own"
    assert client.get(f"{url}plan.toml").text == text


@pytest.mark.parametrize(
    ("route", "mode"),
    [("work", "free"), ("record", "recording"), ("drill", "practice"), ("play", "free")],
)
def test_every_run_has_its_own_copy_of_the_plan(client, url, route, mode):
    upload_plan(client, url, PLAN.replace('"main"', '"${main}"'))
    client.post(f"{url}proof/")
    client.post(f"{url}{route}/", {"revision": 2, "strokes": "3 2 1 4"})
    client.post(f"{url}delete/")
    run = Run.objects.get()
    drawing = Play(read_exercise(run.document, run.seed), run.seed).core.drawing()
    assert (run.mode, drawing["plan"]["tracks"][1]["name"]) == (mode, "${main}")


def test_a_student_records_no_exercise(cast, client):
    client.force_login(cast.student)
    assert client.post(f"{upload_table(client).url}record/").status_code == 404


@pytest.mark.slow
def test_a_drill_on_a_plan_of_ones_own_passes_the_trial(client, url):
    upload_plan(client, url)
    save(client, url, ROWS, 2, plan="own")
    client.post(f"{url}proof/")
    client.post(f"{url}publish/", {"revision": 3})
    document = OwnExercise.objects.get().draft
    assert len(document["scenario"]["frame"]["track_plan"]["tracks"]) == 4
    assert try_exercise(document, 100).findings == []

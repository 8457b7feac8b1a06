from railtrainer.exercises.models import OwnExercise
from railtrainer.runs.models import Run
from tests.railtrainer.materials.samples import upload_table


def test_a_finding_opens_on_the_frame_with_its_plan(cast, client):
    client.force_login(cast.student)
    url = client.post("/frames/copy/", {"frame": "shunt-neck-model"}).url
    assert 'name="strokes" value="2 5"' in client.post(f"{url}proof/").text
    client.post(f"{url}play/", {"revision": 1, "strokes": "2 5"})
    document = Run.objects.get().document
    assert document["brief"].startswith("Points 5 can move while signal 2")
    assert (document["scenario"]["sequence"], document["scenario"]["plan"]) == (
        [2, 5],
        "shunt-neck-model",
    )


def test_a_frame_with_no_plan_is_worked_in_free_play(client, url):
    assert "Free play" in client.post(f"{url}work/", follow=True).text


def test_only_an_instructor_makes_a_drill_into_an_exercise(cast, client, url):
    assert client.post(f"{url}publish/", {"revision": 1}).status_code == 404
    client.force_login(cast.owner)
    url = upload_table(client).url
    client.post(f"{url}proof/")
    client.post(f"{url}publish/", {"revision": 1})
    assert OwnExercise.objects.get(owner=cast.owner).title == "Drill: box"

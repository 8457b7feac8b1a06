import io
import json
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from railtrainer.exercises.models import OwnExercise
from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.jobs.isolation import OverCapError
from railtrainer.materials.frames import analysis, keeping
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.runs.models import Run
from simulators.lever_frame.proof import diagrams
from simulators.lever_frame.proof.survey import prove
from simulators.lever_frame.table import Lever, LockingTable, Rule

TABLE = (
    b"No,Description,Type,Released by,Locks normal\n"
    b"1,<b>Home</b>,signal,2,3\n2,=Points,points,3,\n3,Points,points,,\n"
)


def upload(client, content=TABLE, **fields):
    return client.post("/frames/", {"table": SimpleUploadedFile("box.csv", content), **fields})


@pytest.fixture
def url(cast, client):
    client.force_login(cast.student)
    return upload(client).url


def save(client, url, rows, revision=1, **fields):
    data = {"name": "Edited", "revision": revision, "rows": json.dumps(rows), **fields}
    return client.post(f"{url}edit/", data)


def test_a_student_imports_a_table_and_it_is_proved(client, url):
    assert "&lt;b&gt;Home" in client.get(url).text
    page = client.post(f"{url}proof/").text
    assert "<strong>3</strong> reachable states" in page
    assert "Can never move</span> Lever 1." in page
    assert "reachable states" in client.get(url).text


def test_a_bad_file_is_explained_and_not_kept(client, url):
    page = upload(client, TABLE.replace(b"2,3\n", b"2,9\n")).text
    assert "Row 2, column “Locks normal”" in page
    assert "lever 1 must be of the type distant" in upload(client, plan="shunt-neck").text
    assert OwnFrame.objects.count() == 1


@pytest.mark.parametrize(
    "path",
    [
        "",
        "edit/",
        "british.csv",
        "delete/",
        "work/",
        "proof/",
        "together/",
        "play/",
        "drill/",
        "publish/",
    ],
)
def test_nobody_else_can_reach_a_frame(cast, client, url, path):
    for user in (cast.classmate, cast.owner):
        client.force_login(user)
        assert client.post(url + path).status_code == 404
    client.logout()
    assert client.post(url + path).url.startswith("/sign-in/")


@pytest.mark.parametrize("name", ["british.csv", "british.xlsx", "american.csv", "american.xlsx"])
def test_an_export_imports_again(client, url, name):
    content = client.get(url + name).content
    assert b",=Points" not in content
    assert prove(read_locking_table(content)[0]) == prove(OwnFrame.objects.get().table)


def test_an_edit_replaces_the_table_and_its_proof(client, url):
    client.post(f"{url}proof/")
    assert (
        save(client, url, [["1", "", "signal", "", "2", ""], ["2", "", "signal"]]).status_code
        == 302
    )
    frame = OwnFrame.objects.get()
    assert (frame.name, frame.analysis, frame.table.rules) == ("Edited", "", (Rule(1, (2,)),))
    stale = client.post(f"{url}drill/", {"revision": 1}, follow=True)
    assert "has changed since" in stale.text


def test_a_refused_edit_loses_nothing(client, url):
    page = save(client, url, [["1", "Typed with care", "signal", "7"]]).text
    assert "Row 2, column “Released by”" in page
    assert "Typed with care" in page
    save(client, url, [["1", "First window", "signal"]])
    page = save(client, url, [["1", "Second window", "signal"]]).text
    assert "changed in another window" in page
    assert "Second window" in page
    assert re.search(r'name="revision" value="2"', page)
    assert OwnFrame.objects.get().table.levers[0].description == "First window"


@pytest.mark.parametrize(
    ("one", "other", "answer"),
    [(2, 3, "Pull 3, 2."), (1, 2, "No: 1 and 2 can never"), (1, 9, "no lever 9"), ("", 2, "Give")],
)
def test_whether_two_levers_can_be_reversed_together(client, url, one, other, answer):
    assert answer in client.post(f"{url}together/", {"one": one, "other": other}).text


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
    url = upload(client).url
    client.post(f"{url}proof/")
    client.post(f"{url}publish/", {"revision": 1})
    assert OwnExercise.objects.get(owner=cast.owner).title == "Drill: box"


def test_a_proof_that_passes_its_cap_says_so_and_can_be_tried_again(client, url, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(analysis, "PROOF_S", 0.01)
        page = client.post(f"{url}proof/").text
    assert "Nothing was proved. It was stopped at the limit of 0.01 seconds." in page
    assert "reachable states" in client.post(f"{url}proof/", {"again": ""}).text


def test_diagrams_that_outgrow_their_room_are_a_cap_too(monkeypatch):
    monkeypatch.setattr(diagrams, "MOST_NODES", 200)
    rules = tuple(Rule(n, normal=(n * 7 % 61, n * 11 % 61)) for n in range(1, 61))
    with pytest.raises(OverCapError, match="decision diagrams"):
        analysis.within_nodes(prove, LockingTable(tuple(map(Lever, range(1, 61))), rules))


def test_a_user_has_one_proof_running_at_a_time(cast, client, url):
    with keeping.one_proof_at_a_time(cast.student.pk):
        assert "waiting for your other proof" in client.post(f"{url}proof/").text


def test_the_number_of_frames_is_limited(client, url, monkeypatch):
    monkeypatch.setattr(keeping, "MOST_FRAMES", 1)
    assert "which is the limit" in upload(client).text
    client.post(f"{url}delete/")
    assert upload(client).status_code == 302


def test_validate_frame_reports_on_a_file_and_on_a_built_in_name(tmp_path):
    def report(name):
        out = io.StringIO()
        call_command("validate", "frame", name, "--json", stdout=out)
        return json.loads(out.getvalue())

    (tmp_path / "box.csv").write_bytes(TABLE)
    found = report(str(tmp_path / "box.csv"))
    assert (found["levers"], found["reachable_states"], found["dead_levers"]) == (3, 3, [1])
    model = report("shunt-neck-model")
    assert (model["safe"], model["findings"][0]["strokes"]) == (False, [2, 5])

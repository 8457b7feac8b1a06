import re

import pytest

from railtrainer.materials.frames.models import OwnFrame
from simulators.lever_frame.interlocking.table import Rule
from tests.railtrainer.materials.frames.samples import save


@pytest.mark.parametrize(
    "path",
    [
        "",
        "edit/",
        "plan/",
        "plan.toml",
        "record/",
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


def test_a_stale_form_replaces_nothing_however_often_it_is_saved(client, url):
    save(client, url, [["1", "First window", "signal"]])
    revision = 1
    for _ in range(2):
        page = save(client, url, [["1", "Second window", "signal"]], revision).text
        revision = re.search(r'type="hidden" name="revision" value="(\d+)"', page)[1]
        assert "changed in another window" in page
        assert "<td>First window</td>" in page
        assert "Second window" in page
    assert OwnFrame.objects.get().table.levers[0].description == "First window"


def test_a_stale_edit_is_kept_as_a_new_frame(client, url):
    save(client, url, [["1", "First window", "signal"]])
    assert url not in save(client, url, [["1", "Second window", "signal"]], as_new="").url
    kept = {frame.table.levers[0].description for frame in OwnFrame.objects.all()}
    assert kept == {"First window", "Second window"}

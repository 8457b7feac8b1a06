import json
import re

import pytest

from railtrainer.materials.frames.models import OwnFrame
from simulators.lever_frame.interlocking.table import Rule


def save(client, url, rows, revision=1, **fields):
    data = {"name": "Edited", "revision": revision, "rows": json.dumps(rows), **fields}
    return client.post(f"{url}edit/", data)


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

"""What all kinds of stored file do alike."""

from collections import namedtuple

import pytest
from django.urls import reverse

from railtrainer.materials.frames.kind import FRAME_KIND
from railtrainer.materials.layouts.kind import LAYOUT_KIND
from railtrainer.materials.timetables.kind import TIMETABLE_KIND
from tests.nx import passing_loop
from tests.railtrainer.materials.samples import upload_layout, upload_table

Case = namedtuple("Case", "kind add export")
CASES = [
    Case(FRAME_KIND, upload_table, "british.csv"),
    Case(LAYOUT_KIND, lambda client: upload_layout(client, passing_loop()), "layout.json"),
    Case(TIMETABLE_KIND, lambda client: client.post("/timetables/", {"name": "A"}), "export.csv"),
]


@pytest.fixture(params=CASES, ids=lambda case: case.kind.plural)
def case(request, cast, client):
    client.force_login(cast.student)
    return request.param


def test_a_file_is_listed_for_its_owner_alone(case, cast, client):
    link = f'href="{case.add(client).url}"'
    assert link in client.get(reverse(case.kind.list_route)).text
    client.force_login(cast.owner)
    assert link not in client.get(reverse(case.kind.list_route)).text


def test_a_file_over_the_limit_is_refused_until_one_is_deleted(case, client, monkeypatch):
    monkeypatch.setattr(case.kind, "limit", 1)
    page = case.add(client).url
    assert "which is the limit" in case.add(client).text
    assert case.kind.model.objects.count() == 1
    client.post(f"{page}delete/")
    assert case.add(client).status_code == 302


def test_each_user_has_the_whole_limit(case, cast, client, monkeypatch):
    monkeypatch.setattr(case.kind, "limit", 1)
    case.add(client)
    client.force_login(cast.classmate)
    assert case.add(client).status_code == 302


def test_a_deletion_names_the_file_as_text(case, client):
    page = case.add(client).url
    case.kind.model.objects.update(name="<b>")
    assert "“&lt;b&gt;” was deleted." in client.post(f"{page}delete/", follow=True).text
    assert not case.kind.model.objects.exists()


def test_following_a_link_deletes_nothing(case, client):
    assert client.get(f"{case.add(client).url}delete/").status_code == 405
    assert case.kind.model.objects.exists()


def test_an_export_has_the_name_of_its_file(case, client):
    page = case.add(client).url
    case.kind.model.objects.update(name='Up/"Down"')
    assert 'filename="Up--Down-.' in client.get(page + case.export)["Content-Disposition"]

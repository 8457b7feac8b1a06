import pytest

from railtrainer.materials.timetables.models import Timetable
from simulators.station.trains.timetable import Train
from tests.railtrainer.materials.samples import (
    HTMX,
    TYPED,
)


def test_trains_are_appended_changed_and_deleted_with_clashes_pointed_out(stored, client):
    url = f"/timetables/{stored.pk}/"
    assert "while 139up has platform 3 until 10:33" in client.post(url, TYPED, **HTMX).text
    row = f"{url}trains/{stored.bookings.get(number='9up').pk}/"
    assert 'value="1 min 30 s"' in client.get(row, **HTMX).text
    assert "No clashes" in client.post(row, TYPED | {"platform": "2"}, **HTMX).text
    assert Train("9up", "up", "2", "10:31:00", 90) in stored.trains()
    assert 'value="9up"' in client.post(f"{row}delete/", **HTMX).text
    assert len(stored.trains()) == 4


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"number": "139up"}, "Two trains have"), ({"arrival": "25:61"}, "is not a time")],
)
def test_a_bad_train_is_explained_and_what_was_typed_is_kept(stored, client, change, cause):
    page = client.post(f"/timetables/{stored.pk}/", TYPED | change, **HTMX).text
    assert cause in page
    assert 'value="90 s"' in page
    assert len(stored.trains()) == 4


def test_an_outsider_finds_nothing(stored, cast, client):
    client.force_login(cast.rival)
    row = f"trains/{stored.bookings.first().pk}/"
    for path in ("", "rename/", "delete/", "export.csv", "work/", "shift/", row, f"{row}delete/"):
        assert client.post(f"/timetables/{stored.pk}/{path}", TYPED).status_code == 404
    saving = {"into": stored.pk, "trains": "[]"}
    assert client.post("/timetables/import/save/", saving).status_code == 404
    assert "Sample<" not in client.get("/timetables/").text


def test_a_timetable_is_renamed(stored, client):
    client.post(f"/timetables/{stored.pk}/rename/", {"name": "Ours"})
    assert Timetable.objects.get().name == "Ours"


def test_a_blank_name_is_refused(stored, client):
    page = client.post(f"/timetables/{stored.pk}/rename/", {"name": " "}, follow=True).text
    assert "1 to 80 characters" in page
    assert Timetable.objects.get().name == "Sample"

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from railtrainer.imports.timetable.files import import_timetable
from railtrainer.materials.timetables import editing
from railtrainer.materials.timetables.models import Timetable
from simulators.station.timetable import TIMETABLES, Train
from tests.railtrainer.imports.feeds import feed

HTMX = {"headers": {"HX-Request": "true"}}
TYPED = {"number": "9up", "direction": "up", "platform": "3", "arrival": "10.31", "stay": "90 s"}


@pytest.fixture
def stored(cast, client):
    client.force_login(cast.owner)
    return editing.create_timetable(owner=cast.owner, name="Sample", trains=TIMETABLES["table-1"])


def upload(client, content, **choices):
    data = {"file": SimpleUploadedFile("sample.csv", content), **choices}
    return client.post("/timetables/import/", data, **HTMX)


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


def test_a_preview_stores_nothing_until_it_is_accepted(stored, client):
    preview = upload(client, b"Number,Arrival,Stay\n1up,9:00,2\n")
    assert Timetable.objects.count() == 1
    client.post("/timetables/import/save/", {"name": "New", "trains": preview.context["trains"]})
    assert Timetable.objects.get(name="New").trains() == (Train("1up", "up", "1", "09:00:00", 120),)


def test_a_file_that_fails_offers_nothing_to_store(stored, client):
    page = upload(client, b"Number,Arrival,Stay\n1up,9:00,2\n2up,late,2\n").text
    assert "Row 3, column “Arrival”" in page
    assert "Store these trains" not in page


def test_an_import_that_would_repeat_a_number_adds_none_of_its_trains(stored, client):
    trains = upload(client, b"Number,Arrival,Stay\n1up,9:00,2\n139up,9:30,2\n").context["trains"]
    page = client.post("/timetables/import/save/", {"into": stored.pk, "trains": trains}).text
    assert "Two trains have the number 139up" in page
    assert len(stored.trains()) == 4


def test_a_feed_asks_for_its_station_and_date(stored, client):
    assert '<option value="Northend"' in upload(client, feed()).text
    assert "24:55" in upload(client, feed(), station="Mill Road", date="2025-03-03").text


def test_an_export_imports_as_the_same_trains_and_text_stays_text(stored, client):
    odd = Train("=1+1", "down", "@B", "24:10:05", 45, '<b>"${x}", é</b>')
    editing.append_trains(timetable=stored, trains=[odd])
    exported = client.get(f"/timetables/{stored.pk}/export.csv").content
    assert b"'=1+1" in exported
    assert import_timetable(exported).trains == stored.trains()
    assert "<b>" not in client.get(f"/timetables/{stored.pk}/").text
    assert "/runs/" in client.post(f"/timetables/{stored.pk}/work/", {"way": "manual"}).url


def test_an_outsider_finds_nothing(stored, cast, client):
    client.force_login(cast.rival)
    row = f"trains/{stored.bookings.first().pk}/"
    for path in ("", "rename/", "delete/", "export.csv", "work/", "shift/", row, f"{row}delete/"):
        assert client.post(f"/timetables/{stored.pk}/{path}", TYPED).status_code == 404
    saving = {"into": stored.pk, "trains": "[]"}
    assert client.post("/timetables/import/save/", saving).status_code == 404
    assert "Sample<" not in client.get("/timetables/").text


def test_a_student_keeps_timetables_but_makes_no_shift(cast, client):
    client.force_login(cast.student)
    url = client.post("/timetables/", {"name": "Mine"}).url
    assert client.get(f"{url}shift/").status_code == 404
    assert "No train arrives" in client.post(f"{url}work/", {"way": "manual"}, follow=True).text
    client.post(f"{url}rename/", {"name": "Ours"})
    assert Timetable.objects.get().name == "Ours"
    client.post(f"{url}delete/")
    assert not Timetable.objects.exists()


def test_the_number_of_timetables_is_limited(stored, client, monkeypatch):
    monkeypatch.setattr(editing, "MOST_TIMETABLES", 1)
    assert "the limit" in client.post("/timetables/", {"name": "Another"}).text


def test_an_instructor_makes_a_shift_from_the_times_offered(stored, cast, client):
    url = f"/timetables/{stored.pk}/shift/"
    offered = client.get(url).context["form"].initial
    assert (offered["start"], offered["end"]) == ("10:05", "10:50")
    assert client.post(url, offered | {"running": "disrupted"}).status_code == 302
    assert len(cast.owner.own_exercises.get().draft["scenario"]["timetable"]) == 3

from railtrainer.materials.timetables.models import Timetable
from simulators.station.trains.timetable import Train
from tests.railtrainer.imports.feeds import feed
from tests.railtrainer.materials.samples import HTMX, upload_timetable


def test_a_preview_stores_nothing_until_it_is_accepted(stored, client):
    preview = upload_timetable(client, b"Number,Arrival,Stay\n1up,9:00,2\n")
    assert Timetable.objects.count() == 1
    client.post("/timetables/import/save/", {"name": "New", "trains": preview.context["trains"]})
    assert Timetable.objects.get(name="New").trains() == (Train("1up", "up", "1", "09:00:00", 120),)


def test_a_file_that_fails_offers_nothing_to_store(stored, client):
    page = upload_timetable(client, b"Number,Arrival,Stay\n1up,9:00,2\n2up,late,2\n").text
    assert "Row 3, column “Arrival”" in page
    assert "Store these trains" not in page


def test_an_import_that_would_repeat_a_number_adds_none_of_its_trains(stored, client):
    trains = upload_timetable(client, b"Number,Arrival,Stay\n1up,9:00,2\n139up,9:30,2\n").context[
        "trains"
    ]
    page = client.post("/timetables/import/save/", {"into": stored.pk, "trains": trains}).text
    assert "Two trains have the number 139up" in page
    assert len(stored.trains()) == 4


def test_a_feed_asks_for_its_station_and_date(stored, client):
    assert '<option value="Northend"' in upload_timetable(client, feed()).text
    assert "24:55" in upload_timetable(client, feed(), station="Mill Road", date="2025-03-03").text


def test_an_accepted_preview_says_how_many_trains_it_added(stored, client):
    trains = upload_timetable(client, b"Number,Arrival,Stay\n1up,9:00,2\n").context["trains"]
    saved = client.post("/timetables/import/save/", {"into": stored.pk, "trains": trains}, **HTMX)
    assert saved["HX-Redirect"] == f"/timetables/{stored.pk}/"
    assert "Imported 1 train." in client.get(saved["HX-Redirect"]).text

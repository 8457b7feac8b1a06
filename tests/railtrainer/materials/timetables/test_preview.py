from railtrainer.materials.timetables.forms import TrainForm
from railtrainer.materials.timetables.models import Timetable
from simulators.station.trains.timetable import Train
from tests.railtrainer.imports.feeds import NATIONAL_LIST, feed, zipped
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


def test_a_list_keeps_offering_its_stations_when_one_has_a_bad_row(stored, client):
    content = NATIONAL_LIST.replace("'07:20:00',", "soon,", 1).encode()
    page = upload_timetable(client, content, station="MILL ROAD").text
    assert "Row 6, column “Arrival time”" in page
    assert '<option value="NEWTOWN (NTS)" >NEWTOWN (NTS), next to LAKESIDE' in page


def test_a_zip_of_feeds_asks_for_one_and_does_not_call_it_a_sheet(stored, client):
    content = zipped(north_zip=feed(), south_zip=feed())
    page = upload_timetable(client, content).text
    assert '<option value="south.zip"' in page
    assert ">Sheet<" not in page
    assert (
        '<option value="Northend"' in upload_timetable(client, content, map_sheet="south.zip").text
    )


def test_up_and_down_can_be_swapped_and_a_long_number_is_stored_whole(stored, client):
    number = "trip:" * 51
    preview = upload_timetable(client, f"Number,Dir,Arrival\n{number},up,9:00\n".encode())
    form = {"name": "New", "swap": "on", "trains": preview.context["trains"]}
    client.post("/timetables/import/save/", form)
    [train] = Timetable.objects.get(name="New").trains()
    assert (train.number, train.direction) == (number, "down")
    assert TrainForm(TrainForm.initial_for(train)).is_valid()

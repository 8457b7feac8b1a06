from railtrainer.imports.timetable.files import import_timetable
from railtrainer.materials.timetables.storing import append_trains
from simulators.station.trains.timetable import Train


def test_an_export_imports_as_the_same_trains_and_text_stays_text(stored, client):
    odd = Train("=1+1", "down", "@B", "24:10:05", 45, '<b>"${x}", é</b>')
    append_trains(timetable=stored, trains=[odd])
    exported = client.get(f"/timetables/{stored.pk}/export.csv").content
    assert b"'=1+1" in exported
    assert import_timetable(exported).trains == stored.trains()
    assert "<b>" not in client.get(f"/timetables/{stored.pk}/").text
    assert "/runs/" in client.post(f"/timetables/{stored.pk}/work/", {"way": "manual"}).url

from django.core.files.uploadedfile import SimpleUploadedFile

from railtrainer.materials.frames.models import OwnFrame
from simulators.lever_frame.interlocking.table import Rule
from tests.railtrainer.materials.samples import HTMX, TABLE, upload_table


def test_a_bad_file_is_explained_and_not_kept(client, url):
    page = upload_table(client, TABLE.replace(b"2,3\n", b"2,9\n")).text
    assert "Row 2, column “Locks normal”" in page
    assert "lever 1 must be of the type distant" in upload_table(client, plan="shunt-neck").text
    assert OwnFrame.objects.count() == 1


def preview(client, content, **fields):
    data = {"table": SimpleUploadedFile("box.csv", content), **fields}
    return client.post("/frames/preview/", data, **HTMX).text


def test_a_preview_shows_the_table_as_it_was_read_and_stores_nothing(client, url):
    page = preview(client, b"Lever,When,Locks,Maker\n1,3 reversed,2 normal,Sample\n2\n3\n")
    assert "<td>3R</td><td>2N</td>" in page
    assert "The column “Maker” was not used." in page
    assert OwnFrame.objects.count() == 1


def test_a_refused_file_is_put_right_by_choices_which_the_import_follows_too(client, url):
    content = b"No,Type,,Released by\n1,signal,2,\n2,points,,\n"
    page = preview(client, content)
    assert "Column C has no heading" in page
    assert 'name="map_column_C"' in page
    assert "Store this table" not in page
    assert "Store this table" in preview(client, content, map_column_C="locks_normal")
    upload_table(client, content, map_column_C="locks_normal")
    assert OwnFrame.objects.first().table.rules == (Rule(1, normal=(2,)),)


def test_a_preview_says_when_the_table_does_not_fit_the_plan(client, url):
    page = preview(client, TABLE, plan="shunt-neck")
    assert "lever 1 must be of the type distant" in page
    assert "Store this table" not in page

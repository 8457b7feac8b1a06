from railtrainer.materials.frames.models import OwnFrame
from tests.railtrainer.materials.samples import TABLE, upload_table


def test_a_bad_file_is_explained_and_not_kept(client, url):
    page = upload_table(client, TABLE.replace(b"2,3\n", b"2,9\n")).text
    assert "Row 2, column “Locks normal”" in page
    assert "lever 1 must be of the type distant" in upload_table(client, plan="shunt-neck").text
    assert OwnFrame.objects.count() == 1

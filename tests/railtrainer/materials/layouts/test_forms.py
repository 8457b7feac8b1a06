import json

from django.core.files.uploadedfile import SimpleUploadedFile

from railtrainer.materials.layouts.models import OwnLayout
from tests.nx import passing_loop, ts2_line
from tests.railtrainer.materials.samples import upload_layout
from tests.sockets import session_of


def test_a_broken_upload_names_the_item_and_stores_nothing(cast):
    document = ts2_line(1)
    del document["trackItems"]["e0b"]
    assert "Item e0p has `nextTiId` e0b" in upload_layout(session_of(cast.student), document).text
    assert not OwnLayout.objects.exists()


def test_the_encoding_of_an_upload_can_be_chosen(cast):
    text = json.dumps(passing_loop() | {"name": "Eskişehir"}, ensure_ascii=False)
    file = SimpleUploadedFile("loop.json", text.encode("cp1254"))
    session_of(cast.student).post("/layouts/", {"file": file, "encoding": "cp1254"})
    assert OwnLayout.objects.get().name == "Eskişehir"

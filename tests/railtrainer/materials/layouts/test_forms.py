from railtrainer.materials.layouts.models import OwnLayout
from tests.nx import ts2_line
from tests.railtrainer.materials.samples import upload_layout
from tests.sockets import session_of


def test_a_broken_upload_names_the_item_and_stores_nothing(cast):
    document = ts2_line(1)
    del document["trackItems"]["e0b"]
    assert "Item e0p has `nextTiId` e0b" in upload_layout(session_of(cast.student), document).text
    assert not OwnLayout.objects.exists()

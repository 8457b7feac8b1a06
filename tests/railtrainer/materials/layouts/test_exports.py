import json

from railtrainer.imports.layout.reader import read_layout
from tests.nx import ts2_line
from tests.railtrainer.materials.samples import (
    upload_layout,
)
from tests.sockets import session_of


def test_an_export_reads_as_the_same_layout(cast):
    client = session_of(cast.student)
    page = upload_layout(client, ts2_line(2)).url
    again = read_layout(client.get(f"{page}layout.json").content)[0]
    assert again == read_layout(json.dumps(ts2_line(2)).encode())[0]

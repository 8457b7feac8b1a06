"""Small files of each kind, and the requests that upload them."""

import json

from django.core.files.uploadedfile import SimpleUploadedFile

HTMX = {"headers": {"HX-Request": "true"}}
TABLE = (
    b"No,Description,Type,Released by,Locks normal\n"
    b"1,<b>Home</b>,signal,2,3\n2,=Points,points,3,\n3,Points,points,,\n"
)
TYPED = {"number": "9up", "direction": "up", "platform": "3", "arrival": "10.31", "stay": "90 s"}


def upload_table(client, content=TABLE, **fields):
    return client.post("/frames/", {"table": SimpleUploadedFile("box.csv", content), **fields})


def upload_layout(client, document):
    file = SimpleUploadedFile("layout.json", json.dumps(document).encode())
    return client.post("/layouts/", {"file": file})


def upload_timetable(client, content, **choices):
    data = {"file": SimpleUploadedFile("sample.csv", content), **choices}
    return client.post("/timetables/import/", data, **HTMX)

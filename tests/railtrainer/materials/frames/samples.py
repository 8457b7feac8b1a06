"""The table and the track plan that the manual gives as their example, and requests."""

import json
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile

ROOT = Path(__file__).parents[4]
PLAN = (ROOT / "templates/frames/example_plan.toml").read_text(encoding="utf-8")
SAFE_TABLE = """\
No,Description,Type,Released by,Locks normal,Locks both ways
1,Home,signal,2,4,
2,Facing point lock,lock,,,3
3,Points,points,,,
4,Branch home,signal,3,,
"""
UNSAFE_TABLE = SAFE_TABLE.replace("2,4,", "2,,")


def upload_plan(client, url, text=PLAN, revision=1, **options):
    data = {"file": SimpleUploadedFile("plan.toml", text.encode()), "revision": revision}
    return client.post(f"{url}plan/", data, **options)


def save(client, url, rows, revision=1, **fields):
    data = {"name": "Edited", "revision": revision, "rows": json.dumps(rows), **fields}
    return client.post(f"{url}edit/", data)

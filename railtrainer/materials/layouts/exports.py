"""A layout as a file to download."""

import json

from django.http import HttpResponse

from railtrainer.materials.layouts.models import OwnLayout
from railtrainer.web.downloads import download


def export_layout(layout: OwnLayout) -> HttpResponse:
    content = json.dumps(layout.content, indent=1).encode()
    return download(f"{layout.name}.json", content, "application/json")

"""The pages of docs/, inside the product, so that a classroom with no internet has them too."""

import re
from functools import cache

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.safestring import SafeString

from railtrainer.exercises.markup import heading_anchor, render_markdown
from railtrainer.storage.data_folder import ASSETS

DOCS = ASSETS / "docs"


def manual(request: HttpRequest, name: str) -> HttpResponse:
    title, text = _page(name)
    return render(request, "reports/manual.html", {"title": title, "text": text})


def manual_picture(request: HttpRequest, name: str) -> HttpResponse:
    path = DOCS / "pictures" / f"{name}.jpg"
    if not path.is_file():
        raise Http404
    return HttpResponse(path.read_bytes(), "image/jpeg")


@cache
def _page(name: str) -> tuple[str, SafeString]:
    path = DOCS / f"{name}.md"
    if not path.is_file():
        raise Http404
    markdown = path.read_text("utf-8")

    def address(link: re.Match[str]) -> str:
        page = reverse("manual", args=[link["page"] or name])
        return f"]({page}#{heading_anchor(link['part'])})" if link["part"] else f"]({page})"

    markdown = re.sub(r"\]\((?:(?P<page>[\w-]+)\.md)?(?:#(?P<part>[\w-]+))?\)", address, markdown)
    pictures = reverse("manual_picture", args=["name"]).removesuffix("name.jpg")
    markdown = markdown.replace("](pictures/", f"]({pictures}")
    return markdown.partition("\n")[0].removeprefix("# "), render_markdown(markdown)

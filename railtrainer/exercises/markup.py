"""Markdown for lessons and briefs. Raw HTML stays text."""

from django.utils.safestring import SafeString
from markdown_it import MarkdownIt

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table")


def render_markdown(text: str) -> SafeString:
    return SafeString(_PARSER.render(text))

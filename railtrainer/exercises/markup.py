"""Markdown for lessons and briefs. Raw HTML stays text."""

from collections.abc import Iterator
from itertools import pairwise

from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.text import slugify
from markdown_it import MarkdownIt
from markdown_it.token import Token

from railtrainer.exercises.glossary import Glossary, Term

_PARSER = MarkdownIt("commonmark", {"html": False}).enable("table")


def render_markdown(text: str, glossary: Glossary | None = None) -> SafeString:
    """With a glossary, the first use of each of its terms is linked to its meaning."""
    tokens = _PARSER.parse(text)
    explained: set[Term] = set()
    for opening, inline in pairwise(tokens):
        if opening.type == "heading_open":
            opening.attrSet("id", heading_anchor(inline.content))
        elif glossary and inline.children:
            inline.children = list(_with_terms(inline.children, glossary, explained))
    return SafeString(_PARSER.renderer.render(tokens, _PARSER.options, {}))


def heading_anchor(heading: str) -> str:
    """Its prefix keeps it apart from the ids of the panel on the same page."""
    return f"part-{slugify(heading, allow_unicode=True)}"


def _with_terms(tokens: list[Token], glossary: Glossary, explained: set[Term]) -> Iterator[Token]:
    links = 0
    for token in tokens:
        links += {"link_open": 1, "link_close": -1}.get(token.type, 0)
        if token.type != "text" or links:
            yield token
            continue
        start = 0
        for found in glossary.pattern.finditer(token.content):
            if (term := glossary.term_of(found)) not in explained:
                explained.add(term)
                yield _text(token.content[start : found.start()])
                yield from (_link_to(term), _text(found[0]), Token("link_close", "a", -1))
                start = found.end()
        yield _text(token.content[start:])


def _text(content: str) -> Token:
    return Token("text", "", 0, content=content)


def _link_to(term: Term) -> Token:
    link = Token("link_open", "a", 1)
    link.attrs = {
        "class": "term",
        "href": f"{reverse('glossary')}#{term.anchor}",
        "data-meaning": term.meaning,
        "data-equivalents": term.equivalents,
    }
    return link

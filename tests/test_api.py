"""docs/api.md is true, and it is complete."""

import doctest
import re
from importlib import import_module

import pytest

from tests.server import ROOT

PAGE = (ROOT / "docs/api.md").read_text("utf-8")
READERS = ("roster", "timetable", "locking_table", "layout")
DECLARED = [
    "simulators.registry",
    "simulators.kernel",
    "simulators.grading",
    *(f"railtrainer.imports.{kind}" for kind in READERS),
    "railtrainer.api",
]


def test_every_example_gives_what_the_page_shows(db):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", PAGE, re.S))
    page = doctest.DocTestParser().get_doctest(examples, {"__name__": "page"}, "api.md", None, 0)
    failed, tried = doctest.DocTestRunner().run(page)
    assert (failed, tried) == (0, PAGE.count(">>> "))


@pytest.mark.parametrize("name", DECLARED)
def test_every_declared_name_is_there_and_is_on_the_page(name):
    module = import_module(name)
    missing = [each for each in module.__all__ if f"`{each}`" not in PAGE]
    assert (missing, [each for each in module.__all__ if each not in vars(module)]) == ([], [])

import re
import tomllib

import pytest

from scripts import dangers_page
from simulators.grading.trial import try_exercise
from tests.server import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def test_the_documented_exercise_passes_its_trial():
    example = re.search(r"```toml\n(.*?)```", (ROOT / "docs/exercises.md").read_text("utf-8"), re.S)
    trial = try_exercise(tomllib.loads(example[1]))
    assert (trial.findings, trial.advice) == ([], [])


def test_the_page_of_dangers_is_what_the_simulators_tables_give():
    assert dangers_page.PAGE.read_text("utf-8") == dangers_page.page()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_source_file_that_is_named_exists(page):
    folders = ("railtrainer", "simulators", "static", "scripts", "benchmarks", "tests")
    files = [path.as_posix() for folder in folders for path in (ROOT / folder).rglob("*.*")]
    named = re.findall(r"`([\w/]+\.(?:py|js))`", page.read_text("utf-8"))
    files.append("/manage.py")
    assert [name for name in named if not any(f.endswith(f"/{name}") for f in files)] == []

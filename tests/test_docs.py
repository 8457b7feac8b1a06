import re
import tomllib

import pytest

from scripts import dangers_page
from simulators.grading.trial import try_exercise
from simulators.registry import SIMULATORS
from tests.server import ROOT
from tests.tabs import Tab

PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]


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


@pytest.mark.parametrize("simulator", SIMULATORS.values(), ids=SIMULATORS)
def test_a_simulators_page_names_each_key_action_and_event(simulator):
    def named_on(name):
        text = (ROOT / f"docs/{name.replace('_', '-')}.md").read_text("utf-8")
        return set(re.findall(r"\w+", " ".join(re.findall(r"`([^`\n]+)`", text))))

    named = named_on(simulator.name) | {"danger"}
    names = set(simulator.scenario.__struct_encode_fields__)
    for action in (*simulator.actions, *simulator.instructor_actions):
        names |= {action.__struct_config__.tag, *action.__struct_encode_fields__}
    assert names - named == set()
    if simulator.name == "block":
        named |= named_on("lever_frame")
    assert {name for kind, facts in simulator.events.items() for name in (kind, *facts)} <= named


@pytest.mark.parametrize("guide", ["instructors", "students"])
def test_every_button_that_a_guide_says_to_press_exists(guide):
    sources = [*ROOT.glob("templates/**/*.html"), *ROOT.glob("railtrainer/**/*.py")]
    sources += ROOT.glob("railtrainer/exercises/library/**/*.toml")
    words = " ".join(path.read_text("utf-8") for path in sources)
    text = (ROOT / f"docs/{guide}.md").read_text("utf-8")
    buttons = re.findall(r"(?:[Pp]ress(?:es)?|[Tt]ick|[Cc]hoose|then) \*\*([^*]+)\*\*", text)
    assert len(buttons) > 3
    assert [each for each in buttons if each not in words] == []


def test_every_link_to_the_manual_and_within_it_works_in_the_product(cast):
    templates = " ".join(path.read_text("utf-8") for path in ROOT.glob("templates/**/*.html"))
    links = {
        f"/help/{p}/#{part}" for p, part in re.findall(r"'manual' '(\w+)' %}#([\w-]+)", templates)
    }
    tab = Tab(cast.student, "/").follow("Help")
    assert tab.texts("h1") == ["Student's guide"]
    pages = {f"/help/{each.stem}/": None for each in ROOT.glob("docs/*.md")}
    for path in pages:
        pages[path] = tab.open(path).page
        links |= {
            each.get("href") or each["src"] for each in tab.page.select("article :is(a, img)")
        }
    assert len(links) > 50
    for path, _, part in (link.partition("#") for link in links if not link.startswith("http")):
        if path.endswith(".jpg"):
            assert tab.open(path).response["Content-Type"] == "image/jpeg", path
        else:
            assert not part or pages[path].find(id=part), (path, part)


def test_every_dependency_is_listed_with_its_licence():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    needed = project["dependencies"] + project["optional-dependencies"]["cluster"]
    listed = (ROOT / "CONTRIBUTING.md").read_text("utf-8").partition("## Licences")[2]
    assert [each for each in needed if f"`{re.match(r'[-a-z0-9]+', each)[0]}`" not in listed] == []

"""The manual's examples and commands, run as a reader would run them."""

import json
import re
import shlex
from io import StringIO

import pytest
from django.core.management import call_command, get_commands, load_command_class

from tests.server import ROOT
from tests.test_docs import PAGES


def blocks(page, language):
    text = (ROOT / f"docs/{page}.md").read_text("utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.S | re.M)


def printed(*arguments):
    output = StringIO()
    call_command(*map(str, arguments), stdout=output)
    return output.getvalue()


@pytest.fixture
def saved(tmp_path):
    def saved(page, language, number=0):
        path = tmp_path / f"{number}.{language}"
        path.write_text(blocks(page, language)[number], "utf-8")
        return path

    return saved


@pytest.mark.parametrize(
    ("page", "language", "at_the_end"),
    [
        ("commands", "json", {"lever_2": "reversed"}),
        ("axle-counter", "toml", {"count_in": 22, "count_out": 18, "verdict": "not_crossed"}),
        ("vcd", "json", {"cycle": "penalty_1"}),
        ("station", "json", {}),
        ("nx", "json", {}),
        ("block", "json", {"left_to_answer": "2", "left_handle": "line_clear"}),
    ],
)
def test_a_script_runs_and_ends_as_its_page_says(saved, page, language, at_the_end):
    steps = [json.loads(line) for line in printed("simulate", saved(page, language)).splitlines()]
    assert len(steps) > 1
    assert [step["reason"] for step in steps if step["accepted"] is False] == []
    assert at_the_end.items() <= steps[-1]["panel"].items()


@pytest.mark.parametrize("number", [0, 1], ids=["British", "American"])
def test_a_locking_table_is_read_with_no_warning(saved, number):
    report = printed("validate", "frame", saved("locking-tables", "csv", number), "--json")
    assert json.loads(report)["warnings"] == []


@pytest.mark.parametrize(
    ("number", "options", "trains"), [(0, [], ["2V10", "1C21"]), (1, ["--station=MRD"], ["711"])]
)
def test_a_timetable_gives_its_trains(saved, number, options, trains):
    report = printed(
        "validate", "timetable", saved("timetables", "csv", number), "--json", *options
    )
    assert [each["number"] for each in json.loads(report)["trains"]] == trains


def test_the_layout_has_a_route_to_each_branch(saved):
    report = json.loads(printed("validate", "layout", saved("layouts", "toml"), "--json"))
    assert sorted(route["exit"] for route in report["routes"]) == ["B", "C"]


def test_every_command_and_option_that_is_named_exists():
    text = "\n".join(page.read_text("utf-8") for page in PAGES)
    lines = re.findall(r"(?:^|`|= ?\S+ )railtrainer ([a-z_]+\b[^`\n]*)", text, re.M)
    assert len(lines) > 15
    for line in lines:
        name, *words = shlex.split(line.replace("[", "").replace("]", ""))
        parser = load_command_class(get_commands()[name], name).create_parser("railtrainer", name)
        # The launcher reads --data before Django does.
        offered = {"--data", *re.findall(r"--[\w-]+", parser.format_help())}
        assert {word for word in words if word.startswith("--")} <= offered, line

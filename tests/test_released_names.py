"""Every public name of each release still imports, and still takes the arguments that it took."""

import ast
import inspect
import re
import subprocess
import sys
import textwrap
from collections import defaultdict
from importlib import import_module
from pathlib import Path
from unittest import mock

import pytest

from scripts.released_names import attributes_set_in

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")

RELEASED = defaultdict(list)
for listing in sorted(Path(__file__).with_name("fixtures").glob("names-*.txt")):
    for line in listing.read_text().splitlines():
        module, _, name = line.partition(":")
        RELEASED[module] += [name] if name else []


def why_calls_fail(thing, released):
    """Tries the fewest and the most arguments of a released signature, by place and by name."""
    was = eval(f"lambda {released.replace('=', '=0')}: 0")
    now = inspect.signature(thing)
    named = [p for p in inspect.signature(was).parameters.values() if "*" not in str(p)]
    by_place = [p.name for p in named if p.kind is not p.KEYWORD_ONLY]
    present = [p.name for p in now.parameters.values() if p.kind < p.VAR_POSITIONAL]
    if present[: len(by_place)] != by_place[: len(present)]:
        return f"it took ({released}), and takes {now}"
    for given in (named, [p for p in named if p.default is p.empty]):
        for last_by_place in (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.VAR_POSITIONAL):
            try:
                places = [p for p in given if p.kind <= last_by_place]
                now.bind(*places, **{p.name: p for p in given if p not in places})
            except TypeError as error:
                return f"it took ({released}): {error}"
    return ""


def instances_have(owner, attribute):
    ours = [each for each in owner.__mro__ if re.match("railtrainer|simulators", each.__module__)]
    sources = (ast.parse(textwrap.dedent(inspect.getsource(each))).body[0] for each in ours)
    return hasattr(owner, attribute) or any(attribute in attributes_set_in(s) for s in sources)


def why_broken(module, line):
    dotted, has_parameters, parameters = line.partition("(")
    path, _, attribute = dotted.partition("..")
    thing = module
    for name in path.split("."):
        owner = thing
        if not hasattr(owner, name) and not (owner is not module and instances_have(owner, name)):
            return "it is gone"
        thing = getattr(owner, name, None)
    if attribute:
        return "" if instances_have(thing, attribute) else "it is gone"
    return why_calls_fail(thing, parameters.removesuffix(")")) if has_parameters else ""


@pytest.mark.parametrize("name", RELEASED)
def test_a_released_module_has_all_that_it_had(name):
    module = import_module(name)
    assert {line: why for line in RELEASED[name] if (why := why_broken(module, line))} == {}


@pytest.mark.parametrize(
    "line",
    [
        "missing",
        "Timeline.missing",
        "Timeline..missing",
        "Timeline.cancel(self)",
        "Timeline.cancel(self, timer)",
        "Timeline.cancel(self, name=)",
        "Timeline.at(self, name, due_ms, then)",
    ],
)
def test_the_check_notices_a_name_or_an_argument_that_has_changed(line):
    assert why_broken(import_module("simulators.kernel.timeline"), line)


def test_a_former_name_warns_at_the_line_that_uses_it_and_gives_the_present_one():
    program = "import sys\nfrom simulators.kernel.script import Line\nprint(Line.__name__)"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert done.stdout == "StepResult\n"
    assert done.stderr.startswith("<string>:2: FormerNameWarning")
    assert "Use simulators.kernel.script.StepResult" in done.stderr


def test_a_module_that_is_gone_warns_and_gives_the_very_same_objects():
    present = import_module("railtrainer.web.downloads")
    with pytest.deprecated_call():
        assert import_module("railtrainer.downloads").csv_download is present.csv_download


def test_a_star_import_from_a_module_that_is_gone_has_its_former_names():
    names = {}
    exec("from railtrainer.runs.pen import *", names)
    assert names["Pen"] is import_module("railtrainer.runs.live.claim").RunClaim


def test_patching_a_former_name_reaches_the_code_that_uses_it():
    present = import_module("railtrainer.runs.live.protocol")
    usual = present.MESSAGES_PER_S
    with mock.patch("railtrainer.runs.protocol.MESSAGES_PER_S", 1):
        assert present.MESSAGES_PER_S == 1
    assert usual == present.MESSAGES_PER_S


@pytest.mark.parametrize("name", ["railtrainer.downloads", "railtrainer.runs.attempts"])
def test_a_name_that_never_was_is_still_an_error(name):
    assert not hasattr(import_module(name), "never_was")

import io
import json

import pytest
from django.core.management import CommandError, call_command

from tests.railtrainer.materials.frames.samples import PLAN, UNSAFE_TABLE
from tests.railtrainer.materials.samples import TABLE


def report(*arguments):
    out = io.StringIO()
    call_command("validate", "frame", *map(str, arguments), "--json", stdout=out)
    return json.loads(out.getvalue())


def test_validate_frame_reports_on_a_file_and_on_a_built_in_name(tmp_path):
    (tmp_path / "box.csv").write_bytes(TABLE)
    found = report(tmp_path / "box.csv")
    assert (found["levers"], found["reachable_states"], found["dead_levers"]) == (3, 3, [1])
    model = report("shunt-neck-model")
    assert (model["safe"], model["findings"][0]["strokes"]) == (False, [2, 5])


def test_validate_frame_takes_a_track_plan_and_the_meaning_of_a_column(tmp_path):
    table, plan = tmp_path / "box.csv", tmp_path / "plan.toml"
    table.write_text(UNSAFE_TABLE.replace("Released by", "") + "5,Spur,points,,,\n")
    options = ("--plan", plan, "--column", "D=released_by")
    with pytest.raises(CommandError, match=r"Cannot read the file.*built-in frames: shunt-neck"):
        report(table, *options)
    plan.write_text(PLAN)
    found = report(table, *options)
    assert (found["safe"], [each["kind"] for each in found["findings"]]) == (False, ["conflict"])
    assert found["warnings"][0].startswith("Lever 5 works nothing")

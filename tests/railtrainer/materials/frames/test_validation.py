import io
import json

from django.core.management import call_command

from tests.railtrainer.materials.samples import TABLE


def test_validate_frame_reports_on_a_file_and_on_a_built_in_name(tmp_path):
    def report(name):
        out = io.StringIO()
        call_command("validate", "frame", name, "--json", stdout=out)
        return json.loads(out.getvalue())

    (tmp_path / "box.csv").write_bytes(TABLE)
    found = report(str(tmp_path / "box.csv"))
    assert (found["levers"], found["reachable_states"], found["dead_levers"]) == (3, 3, [1])
    model = report("shunt-neck-model")
    assert (model["safe"], model["findings"][0]["strokes"]) == (False, [2, 5])

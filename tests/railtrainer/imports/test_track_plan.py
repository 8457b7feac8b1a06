import json

import pytest

from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.imports.locking_table.track_plan import plan_warnings, read_track_plan
from railtrainer.materials.frames.exports import plan_as_toml
from simulators.kernel.errors import InputError
from simulators.lever_frame.actions import Pull
from simulators.lever_frame.core import SignalBox
from simulators.lever_frame.frames import FRAMES, define
from simulators.lever_frame.frames.plan_file import plan_file_of
from simulators.lever_frame.proof.survey import prove
from simulators.lever_frame.scenario import Scenario
from tests.railtrainer.materials.frames.samples import PLAN, ROOT, SAFE_TABLE, UNSAFE_TABLE


def whole(plan=PLAN, table=SAFE_TABLE):
    read, _ = read_locking_table(table.encode())
    return read_track_plan(plan.encode(), read)[0].with_table(read)


def with_track(start, end):
    return PLAN.replace(
        "tracks = [", f'tracks = [{{ name = "odd", start = {start}, end = {end} }},'
    )


def test_a_plan_of_ones_own_is_what_the_table_is_proved_against():
    safe, unsafe = prove(whole()), prove(whole(table=UNSAFE_TABLE))
    assert (safe.safe, safe.findings, plan_warnings(whole())) == (True, [], [])
    assert (unsafe.safe, [each.kind for each in unsafe.findings]) == (False, ["conflict"])


def test_the_manual_has_the_example_that_is_tested():
    manual = (ROOT / "docs/track-plans.md").read_text(encoding="utf-8")
    assert PLAN in manual
    assert SAFE_TABLE in manual


def test_trains_are_worked_out_from_the_plan_and_run_over_it():
    place = 'places = [{ name = "halt", label = "at the halt", track = "main", at_m = 200 }]'
    box = SignalBox(Scenario(whole(PLAN + place)), 0)
    services = dict(box.frame.services)
    assert box.frame.plan.title_at == (450, -80)
    assert list(services) == [
        "Train from A to B",
        "Train from A to C",
        "Train from C to A",
        "Train from A that stops at the halt",
    ]
    for lever in (2, 1):
        assert box.apply(Pull(lever)) is None
        box.advance(box.timeline.now_ms + 5000)
    box.apply(services["Train from A that stops at the halt"])
    box.advance(300_000)
    assert list(box.traffic.whereabouts().values()) == ["B"]


@pytest.mark.parametrize("name", FRAMES)
def test_a_built_in_plan_reads_back_the_same_from_its_export(name):
    frame = FRAMES[name]
    plan, warnings = read_track_plan(plan_as_toml(plan_file_of(frame)).encode(), frame.table)
    assert (plan, warnings) == (plan_file_of(frame), [])
    assert plan_warnings(plan.with_table(frame.table)) == []


def test_any_name_survives_an_export():
    table = whole()
    plan, _ = read_track_plan(PLAN.replace('"main"', r'"主 \"\\ \n#"').encode(), table)
    assert read_track_plan(plan_as_toml(plan).encode(), table)[0] == plan


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_plan_is_read_as_windows_saves_it(encoding):
    plan, warnings = read_track_plan(PLAN.replace("\n", "\r\n").encode(encoding), whole())
    assert (plan.parts, warnings) == (whole().track_plan, [])


def test_the_plan_is_taken_from_a_whole_frame_in_json():
    frame = FRAMES["junction"]
    plan, warnings = read_track_plan(json.dumps(define("junction")).encode(), frame.table)
    assert plan == plan_file_of(frame)
    assert warnings == ["Only the track plan was read. Not used: levers, name, rules."]


def test_a_gate_lock_may_be_a_lock_lever():
    table = SAFE_TABLE.replace("2,4,", '"2, 6",4,') + "5,Gates,,,,\n6,Gate lock,,5,,\n"
    road = 'crossings = [{ gates = 5, lock = 6, x = 700, tracks = ["main"] }]'
    assert prove(whole(PLAN + road, table)).safe is True


@pytest.mark.parametrize(
    ("plan", "message"),
    [
        (SAFE_TABLE, "not valid TOML.*has a list named `tracks`"),
        ("title = 1", "has no `tracks`"),
        (PLAN + "signls = []", "unknown field `signls`"),
        (PLAN + "format = 2", "at `format`"),
        (PLAN.replace("at_m = 100", 'at_m = "100"'), "in entry 2 of `signals`, at `at_m`"),
        (PLAN.replace("at_m = 100", "at_m = nan"), "in entry 2 of `signals`, at `at_m`"),
        (PLAN.replace("at_m = 100", "at_m = 500"), "signal 4 .* less than 420"),
        (PLAN.replace("lever = 4", "lever = 9"), "lever 9 .* has no such lever"),
        (PLAN.replace("lock = 2", "lock = 4"), "type lock, .* gives it the type signal"),
        (
            PLAN.replace("start = [400, 0], end = [480", "start = [401, 0], end = [480"),
            r"meet at \[400, 0\]. The tracks that start or end there are: 'approach' and 'main'",
        ),
        (
            PLAN + 'services = [{ label = "Odd", start = "C", trips = [{ to = "B" }] }]',
            "service “Odd”: .*no way from C to 'B'",
        ),
        (PLAN.replace("{ lever = 4", "# "), "where every signal stands. Missing: 4"),
        (PLAN + "#" * 10**6, "1 MB at most"),
    ],
    ids=lambda text: text[-25:],
)
def test_a_faulty_plan_is_refused_with_its_cause(plan, message):
    with pytest.raises(InputError, match=message):
        whole(plan)


@pytest.mark.parametrize(
    ("plan", "table", "warning"),
    [
        (PLAN, SAFE_TABLE + "5,,points\n6,,spare\n", "Lever 5 works nothing on the track plan"),
        (with_track([600, -40], [680, 40]), SAFE_TABLE, "“odd” and “main” cross at [640, 0]"),
        (with_track([600, -40], [700, -2]), SAFE_TABLE, "ends at [700, -2], close to “main”"),
        (
            PLAN.replace("300, forward = true", "300, forward = false"),
            SAFE_TABLE,
            "signal 1 to C names points 3, but it does not run over them",
        ),
        (PLAN.replace("entry = true", "entry = false"), SAFE_TABLE, "no trains to send"),
    ],
    ids=lambda text: text[-25:],
)
def test_a_slip_that_could_hide_a_hazard_is_warned_of(plan, table, warning):
    (found,) = plan_warnings(whole(plan, table))
    assert warning in found

"""Programs that were written against the simulators' released names."""

from importlib import import_module

import pytest

from simulators.kernel.events import Refusal
from simulators.kernel.timeline import Timeline
from simulators.registry import SIMULATORS

pytestmark = pytest.mark.filterwarnings("ignore::DeprecationWarning")


def former(dotted):
    module, name = dotted.rsplit(".", 1)
    return getattr(import_module(f"simulators.{module}"), name)


def kinds(timeline):
    return [event.kind for event in timeline.events if event.kind.startswith("fault_")]


def test_a_core_and_an_action_from_their_former_modules_work_together():
    box = former("lever_frame.signal_box.SignalBox")(former("lever_frame.scenario.Scenario")(), 0)
    assert box.apply(former("lever_frame.scenario.Pull")(1)).rule == "locked"


def test_a_lever_frames_fault_is_added_found_and_repaired():
    box = SIMULATORS["lever_frame"].start({}, 0)
    faults = box.electrics.faults
    faults.add(former("lever_frame.faults.Fault")("reed_stuck", 2, "reversed", 0))
    assert (faults.get("reed_stuck", 2).position, faults.levers) == ("reversed", [2])
    assert (faults.repair(name=None, lever=2), len(faults)) == (True, 0)
    assert not faults.technician_is_out


def test_the_vigilance_unit_breaks_down_and_is_mended():
    timeline = Timeline()
    cycles = former("vcd.cycles.cycles_of")("electric", former("vcd.scenario.Times")())
    unit = former("vcd.unit.Unit")(timeline, cycles, lambda: None, lambda fault: None)
    unit.break_down("relay")
    assert unit.faults == ["relay"]
    unit.mend("relay")
    assert (unit.faults, kinds(timeline)) == ([], ["fault_began", "fault_ended"])


def test_an_axle_counters_fault_is_injected_listed_and_repaired():
    timeline = Timeline()
    evaluator = former("axle_counter.evaluator.Evaluator")(timeline, "a")
    heads = {"a": former("axle_counter.head.Head")("a", 0, evaluator)}
    faults = former("axle_counter.faults.Faults")(timeline, heads, evaluator)
    faults.inject("cable_cut", "a", 0)
    assert faults.present() == [("cable_cut", "a")]
    assert (faults.repair("cable_cut", end="a"), faults.present()) == (True, [])


def test_an_nx_fault_begins_is_labelled_and_is_repaired():
    faults = SIMULATORS["nx"].start({}, 0).equipment_faults
    faults.begin("open_line", "main", None)
    assert faults.present == [("open_line", "main")]
    assert faults.label("open_line", "main") == "main pair: open line"
    faults.repair(fault=None, item=None)
    assert (faults.present, faults.maintainer_is_out) == ([], False)


def test_the_tables_of_faults_have_their_former_shapes():
    assert former("station.faults.FAULTS")["platform_blocked"] == (
        "platform",
        "Platform {} blocked",
    )
    assert former("nx.faults.FAULTS")["noise"] == ("pair", "noise")
    assert former("axle_counter.faults.described")("cable_cut", "b") == "cable cut at B"
    assert former("vcd.faults.FAULTS")["relay"].lcd == ("QVCD relay", "defective")
    assert former("lever_frame.faults.FAULT_KINDS")["lamp_out"].on == ("signal", "distant")


def test_a_stations_own_controller_says_why_it_ignores_a_sensor():
    class Closed(former("station.controller.Controller")):
        serve = may_leave = reopened = None

        def unaccounted(self, sensor):
            return Refusal("no_train", "Nothing is due.", "The line is {closed}.")

    timeline = Timeline()
    card = former("station.card.Card")(timeline)
    former("station.computer.Computer")(timeline, card, Closed(timeline), "running")
    card.move_switch("arrival_up", True)
    ignored = [event for event in timeline.events if event.kind == "sensor_ignored"]
    [shown] = map(SIMULATORS["station"].worded, ignored)
    assert (shown.text, shown.why) == ("Nothing is due.", "The line is {closed}.")

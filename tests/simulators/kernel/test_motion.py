import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulators.kernel.motion import Performance, Phase, drive
from simulators.kernel.timeline import Timeline

TRAIN = Performance(accel_mps2=0.5, brake_mps2=0.6, emergency_mps2=1.0)


@given(st.floats(0, 40), st.floats(1, 40), st.floats(1, 3000))
def test_a_train_stops_at_its_mark_unless_no_brake_could_do_it(speed, top, stop_m):
    motion = drive(Phase(0, 0, speed, 0), TRAIN, top, stop_m)
    end = motion.phases[-1]
    assert (end.start_m, end.speed_mps) == (pytest.approx(max(stop_m, speed**2 / 2)), 0)
    assert max(phase.speed_mps for phase in motion.phases) <= max(speed, top) + 1e-9
    half_way_ms = motion.reaches_ms(stop_m / 2)
    assert (
        motion.at(half_way_ms - 1).start_m - 1e-6
        <= stop_m / 2
        <= motion.at(half_way_ms).start_m + 1e-6
    )


def test_timers_fire_by_time_then_by_order_and_a_name_holds_one():
    timeline, fired = Timeline(), []
    for name, due_ms in (("a", 5), ("b", 9), ("c", 9), ("d", 1), ("a", 9)):
        timeline.at(due_ms, name, lambda name=name: fired.append((name, timeline.now_ms)))
    timeline.cancel("d")
    timeline.advance(9)
    assert fired == [("b", 9), ("c", 9), ("a", 9)]

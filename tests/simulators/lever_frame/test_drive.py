import pytest

from simulators.kernel.errors import OutOfRangeError
from simulators.lever_frame.actions import Inject, Pull, Replace, Report
from tests.simulators.lever_frame.test_electrics import work

METERS = ("coil_v", "op_amp_ma", "kick_v", "winding_v", "winding_a")


def metered(*steps):
    return work(*steps, drive_circuit=True)


def meters(box):
    return tuple(box.panel()[f"drive_{name}"] for name in METERS)


@pytest.mark.parametrize(
    ("fault", "reading", "points"),
    [
        ("op_amp_dead", (0, 0, 0, 0, 0), "normal"),
        ("diode_shorted", (0, 60, 0, 0, 0), "normal"),
        ("relay_coil_open", (5, 0, 0, 0, 0), "normal"),
        ("relay_contact_open", (5, 40, -0.7, 0, 0), "normal"),
        ("winding_burnt_out", (5, 40, -0.7, 12, 0), "normal"),
        ("points_obstructed", (5, 40, -0.7, 12, 3), "moving"),
    ],
)
def test_each_fault_has_its_own_reading_until_it_is_mended(fault, reading, points):
    broken = (Inject(fault, 5), Pull(5), 3000)
    assert (meters(metered(*broken)), metered(*broken).panel()["points_5"]) == (reading, points)
    mended = metered(*broken, Report(fault, 5), 13_000)
    assert (meters(mended), mended.panel()["detected_5"]) == ((5, 40, -0.7, 12, 3), True)


def test_with_no_diode_the_points_move_once_and_the_kick_destroys_that_op_amp():
    once = (Inject("diode_open", 5), Pull(5), 3000)
    assert meters(metered(*once)) == (5, 40, -200, 12, 3)
    assert metered(*once, Replace(5), 3000).panel()["detected_5"]
    again = (*once, Replace(5), 3000, Pull(5), 3000)
    assert meters(metered(*again)) == (0, 0, 0, 0, 0)

    op_amp, diode = (Report("op_amp_dead", 5), 13_000), (Report("diode_open", 5), 13_000)
    assert metered(*again, *op_amp, *diode).state()["the_equipment"] == "faulty"
    assert metered(*again, *diode, *op_amp).state()["the_equipment"] == "healthy"


def test_a_frame_with_no_meters_has_none_of_these_faults():
    box = work(Pull(5), 3000)
    assert not [name for name in box.panel() if name.startswith("drive_")]
    assert not [label for label in box.faults() if "diode" in label]
    with pytest.raises(OutOfRangeError, match="needs a scenario with `drive_circuit`"):
        box.apply(Inject("diode_open", 5))

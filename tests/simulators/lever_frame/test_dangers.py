"""Each danger is raised by its act, and not by the nearest safe act, a script or a fault."""

import pytest

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play


def train(name, start, *places, **more):
    trips = [{"to": place, "stay_s": 30} for place in places]
    return {"name": name, "start": start, "trips": trips, **more}


EXPRESS = train("1A", "A", "B")


class Box:
    """A number pulls that lever, and a minus puts it back."""

    def __init__(self, frame, *trains, script=(), **scenario):
        document = {
            "format": 1,
            "id": "box",
            "simulator": "lever_frame",
            "title": "Box",
            "brief": "Work it.",
            "scenario": {"frame": frame, "trains": list(trains), **scenario},
            "script": [{"at_s": at_s, "action": self.action(each)} for at_s, each in script],
        }
        self.play = Play(read_exercise(document, 0), 0)

    @staticmethod
    def action(given):
        if isinstance(given, dict):
            return given
        return {"do": "pull" if given > 0 else "replace", "lever": abs(given)}

    def do(self, *actions):
        for each in actions:
            assert self.play.apply(self.play.read_action(self.action(each))) is None
            self.wait(0.1)
        return self

    def wait(self, seconds):
        self.play.advance(self.play.now_ms + round(seconds * 1000))
        return self

    def saw(self, kind, **facts):
        return [e for e in self.play.events if e.kind == kind and facts.items() <= e.facts.items()]

    def until(self, kind, **facts):
        while not self.saw(kind, **facts):
            assert not self.play.ending, f"there was no {kind}"
            self.play.advance(self.play.next_due_ms())
        return self

    @property
    def dangers(self):
        return [event.facts["danger"] for event in self.play.dangers()]


def past_the_home():
    return Box("shunt-neck", EXPRESS).do(2, 3).until("train_passed", signal=2).do(-2)


def test_points_thrown_and_restored_in_front_of_a_train_are_one_danger():
    box = past_the_home().do(5).wait(3).do(-5).until("train_left")
    assert box.dangers == ["points_moved"]
    assert box.play.dangers()[0].text.startswith("Points 5 were moved in front of 1A, which was")


def test_points_moved_under_a_train_are_a_danger():
    box = Box("shunt-neck", train("8G", "main", "siding")).do(5, 6).until("train_passed")
    assert box.do(-6, -5).dangers == ["points_moved"]


def test_points_may_move_as_soon_as_the_train_is_clear_of_them():
    assert past_the_home().until("train_cleared_points").do(5).dangers == []


def test_points_may_move_beyond_a_signal_at_danger():
    assert Box("shunt-neck", EXPRESS).wait(20).do(5).wait(60).dangers == []


@pytest.mark.parametrize(("places", "dangers"), [(("platform", "B"), 1), (("platform",), 0)])
def test_a_standing_train_keeps_the_points_ahead_only_if_it_will_move_off(places, dangers):
    box = Box("shunt-neck", train("2B", "A", *places)).do(2).until("train_arrived").do(-2, 5)
    assert box.dangers == ["points_moved"] * dangers


def test_a_train_that_will_set_back_does_not_keep_the_crossing_ahead_of_it():
    box = Box("marlbrook", train("0L", "yard", "up line", "B", kind="engine"))
    box.do(25, 24, 21, 22, 27).until("train_arrived").do(-27, -24, -25)
    assert box.dangers == []


def test_points_that_a_script_threw_against_a_train_may_be_put_right():
    box = Box("shunt-neck", EXPRESS, reversed=[2, 3], script=[(36, -2), (37, 5)])
    assert box.wait(39).do(-5).until("train_left").dangers == []


def test_a_stroke_that_the_locking_refuses_is_no_danger():
    box = Box("shunt-neck", EXPRESS).do(2).until("train_passed", signal=2)
    assert box.play.apply(box.play.read_action(box.action(5))).rule == "locked"
    assert box.dangers == []


def test_points_moved_under_a_clear_signal_are_a_danger_where_the_lock_is_missing():
    assert Box("shunt-neck-model", EXPRESS).do(2).wait(3).do(5).dangers == ["points_moved"]


def into_the_loop():
    box = Box("marlbrook", train("8G", "A", "loop", kind="goods"))
    return box.do(25, 24, 11, 10, 3).until("train_at_signal", signal=3).do(-3)


@pytest.mark.parametrize(
    ("strokes", "safe_after", "dangers"),
    [
        ((-10,), "train_cleared_points", ["points_unbolted"]),
        ((-24,), "train_cleared_crossing", ["gates_unlocked"]),
        ((-24, -25), "train_cleared_crossing", ["gates_unlocked", "gates_open"]),
    ],
)
def test_bolts_and_gates_must_wait_until_the_train_is_clear(strokes, safe_after, dangers):
    assert into_the_loop().do(*strokes).dangers == dangers
    clear_ms = into_the_loop().until(safe_after).play.now_ms
    box = into_the_loop()
    box.play.advance(clear_ms - 500)
    assert box.do(*strokes).dangers == dangers
    assert into_the_loop().until(safe_after).do(*strokes).dangers == []


@pytest.mark.parametrize(
    ("lacking", "strokes", "danger"),
    [
        ({"lever": 2, "reversed": [10]}, (25, 24, 2), "points_unbolted"),
        ({"lever": 2, "reversed": [24]}, (25, 10, 2), "gates_unlocked"),
        ({"lever": 2, "reversed": [24]}, (10, 2), "gates_open"),
        ({"lever": 1, "reversed": [4]}, (25, 24, 10, 2, 7, 1), "false_distant"),
    ],
)
@pytest.mark.parametrize("due_s", [0, 20])
def test_a_missing_lock_does_not_excuse_an_unsafe_signal(lacking, strokes, danger, due_s):
    box = Box("marlbrook", EXPRESS | {"at_s": due_s}, without=[lacking])
    assert box.do(*strokes).wait(90).dangers == [danger]


def test_a_signal_put_back_in_sight_of_a_moving_train_is_a_danger():
    box = Box("shunt-neck", EXPRESS).do(2).wait(22).do(-2)
    assert box.wait(60).dangers == ["signal_taken_away"]


def test_a_signal_may_go_back_before_the_driver_has_been_shown_it():
    assert Box("shunt-neck", EXPRESS).do(2).wait(4).do(-2).wait(60).dangers == []


def test_taking_away_the_wrong_arm_of_a_junction_signal_is_a_danger_too():
    box = Box("junction", train("2B", "A", "C")).do(1).wait(15).do(-1)
    assert box.dangers == ["signal_taken_away"]


@pytest.mark.parametrize("action", [-2, {"do": "inject", "fault": "lamp_out", "lever": 2}])
def test_a_signal_taken_away_by_a_script_or_a_fault_is_no_danger(action):
    box = Box("shunt-neck", EXPRESS, script=[(25, action)]).do(2).wait(90)
    assert box.saw("signal_taken_away")
    assert box.dangers == []


def test_points_still_belong_to_a_train_that_cannot_stop_at_a_failed_signal():
    fault = {"fault": "lamp_out", "lever": 2, "at_s": 22}
    box = Box("shunt-neck", EXPRESS, faults=[fault]).do(2, 3, 1).wait(22).do(-1, -2)
    assert box.dangers == []
    assert box.do(5).dangers == ["points_moved"]


def test_a_signal_cleared_towards_a_standing_train_is_one_danger_with_its_collision():
    box = Box("shunt-neck", train("8G", "main", "siding"), EXPRESS | {"at_s": 10})
    assert box.do(2).until("collision").dangers == ["line_occupied"]


def test_a_script_may_clear_a_signal_towards_a_train_without_blame_to_the_trainee():
    box = Box("shunt-neck", train("8G", "main", "siding"), EXPRESS, script=[(1, 2)])
    assert box.do(3).until("collision").dangers == []


def test_a_signal_that_clears_again_after_a_fault_is_not_cleared_by_the_trainee():
    script = [(30, {"do": "inject", "fault": "lamp_out", "lever": 2}), (31, {"do": "repair"})]
    box = Box("shunt-neck", EXPRESS, script=script).do(2, 3, 1).wait(40)
    assert box.saw("cleared_onto_train")
    assert box.dangers == []


def test_a_shunt_may_be_signalled_towards_standing_vehicles():
    box = Box("shunt-neck", train("8G", "main", "siding"), train("0L", "siding", "B"))
    assert box.do(5, 4).wait(120).dangers == []


def test_a_disc_cleared_against_a_shunt_that_is_under_way_is_a_danger():
    box = Box("shunt-neck", train("8G", "main", "siding")).do(5, 6).until("train_passed")
    assert box.do(-6, 4).dangers == ["conflicting_move"]


def at_the_crossing():
    box = Box("flat-crossing", EXPRESS, train("8G", "C", "D", kind="goods"))
    return box.do(1).until("train_passed").do(-1)


def test_a_signal_cleared_across_a_running_train_is_a_danger_with_no_accident():
    box = at_the_crossing().do(3).wait(120)
    assert (box.dangers, box.saw("collision")) == (["conflicting_move"], [])


def test_the_crossing_may_be_given_away_once_the_train_is_clear_of_it():
    assert at_the_crossing().until("train_cleared_fouling").do(3).wait(120).dangers == []


def test_two_conflicting_signals_cleared_early_are_a_danger_when_the_trains_come():
    trains = [each | {"at_s": 10} for each in (EXPRESS, train("2B", "C", "D"))]
    box = Box("flat-crossing", *trains, without=[{"lever": 1, "normal": [3]}])
    assert box.do(1, 3).until("collision").dangers == ["conflicting_move"]


def followed(**scenario):
    trains = train("2B", "A", "platform"), EXPRESS | {"at_s": 70}
    return Box("shunt-neck", *trains, **scenario)


def test_a_signal_left_clear_behind_a_train_is_a_danger_when_the_next_one_comes():
    assert followed().do(2).wait(65).dangers == []
    assert followed().do(2).until("collision").dangers == ["train_unprotected"]
    assert followed().do(2).until("train_passed", signal=2).do(-2).wait(200).dangers == []


def test_handing_in_does_not_escape_a_signal_left_clear_with_the_next_train_in_sight():
    box = followed().do(2).wait(75)
    assert (box.saw("danger"), box.dangers) == ([], ["train_unprotected"])
    assert box.do(-2).dangers == []


def test_a_student_who_has_touched_nothing_leaves_no_danger():
    assert followed(reversed=[2]).wait(75).dangers == []


def test_a_signal_left_clear_for_a_line_that_is_empty_again_is_only_noted():
    box = Box("shunt-neck", EXPRESS, train("1B", "A", "B", at_s=100)).do(2, 3).wait(250)
    assert [event.facts["signal"] for event in box.saw("signal_reused", train="1B")] == [2, 3]
    assert box.dangers == []


@pytest.mark.parametrize(
    ("fault", "wait_s", "lever", "dangers"),
    [
        ("points_obstructed", 5, 5, ["technician_at_points"]),
        ("points_obstructed", 5, 2, ["technician_at_points"]),
        ("points_obstructed", 5, 3, []),
        ("points_obstructed", 10, 5, []),
        ("reed_stuck", 5, 5, []),
    ],
)
def test_points_are_left_alone_while_the_technician_is_at_them(fault, wait_s, lever, dangers):
    box = Box("shunt-neck", EXPRESS).do({"do": "report", "fault": fault, "lever": 5})
    assert box.wait(wait_s).do(lever).dangers == dangers


def test_a_script_that_moves_the_technicians_points_is_not_the_trainee():
    box = Box("shunt-neck", script=[(3, 5)])
    assert box.do({"do": "report", "fault": "points_obstructed", "lever": 5}).wait(9).dangers == []


def test_points_left_against_a_train_with_no_signal_are_a_danger_only_if_the_trainee_set_them():
    late = train("2B", "platform", "B", at_s=10)
    assert Box("shunt-neck", late).do(5).until("ran_through").dangers == ["line_left_wrong"]
    assert Box("shunt-neck", late, reversed=[5]).do(3).until("ran_through").dangers == []


def test_the_moment_at_which_a_signal_goes_back_is_told_to_rubrics():
    box = Box("shunt-neck", EXPRESS).do(3, -3, 2, 3).until("train_at_signal", signal=2).do(-2)
    box.until("train_passed", signal=3).wait(7).do(-3)
    assert [tuple(event.facts.values()) for event in box.saw("signal_put_back")] == [
        (3, "", "unused", 0),
        (2, "1A", "under", 0),
        (3, "1A", "behind", 7),
    ]


def test_what_is_under_way_is_only_what_the_panel_shows():
    box = Box("shunt-neck", EXPRESS | {"at_s": 60})
    under_way = box.play.core.under_way
    assert under_way() == ""
    box.wait(40)
    assert under_way() == "A train is approaching."
    box.do(2, 3).wait(30)
    assert under_way() == "A train has not yet finished its journey."
    box.until("train_left").do({"do": "report", "fault": "lamp_out", "lever": 2})
    assert under_way() == "The technician is still at work."
    box.wait(10)
    assert under_way() == ""

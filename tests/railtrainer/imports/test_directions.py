"""Each journey here is a string of one-letter stations, and the station in question is `*`."""

from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.imports.timetable.directions import (
    OTHER_LINE,
    OVERRULED,
    TURNS_BACK,
    Passage,
    find_directions,
    way_through,
)

CROSS = {"*": (50, 9), "W": (50, 8), "E": (50, 10), "N": (51, 9), "S": (49, 9)}
CROSS |= {"w": (50.1, 7), "e": (50.1, 11)}


def passing(journey, said=None, route=""):
    return Passage(way_through(journey, journey.index("*")), said, route)


def find(*passages, positions=None):
    passages = [passing(each) if isinstance(each, str) else each for each in passages]
    found = find_directions(passages, "*", positions or {})
    return "".join(way[0] for way, _ in found.found), [d for _, d in found.found], found.warnings


def test_directions_that_agree_with_the_journeys_are_kept_with_no_doubt():
    found = find(passing("E*W", "up"), passing("W*E", "down"), positions=CROSS)
    assert found == ("ud", ["", ""], [])


def test_the_busier_route_names_the_directions_where_two_routes_disagree():
    busy = [passing("E*W", "up", "slow"), passing("W*E", "down", "slow")] * 2
    ways, doubts, warnings = find(passing("W*E", "up", "x"), passing("E*W", "down", "x"), *busy)
    assert ways == "duudud"
    assert doubts == [OVERRULED] * 2 + [""] * 4
    assert "Trains that go towards W were taken as up" in warnings[0]


def test_a_route_for_each_direction_with_one_id_gives_way_to_the_compass():
    west = [passing("E*W", "up", "west")] * 3
    assert find(*west, passing("W*E", "up", "east"), positions=CROSS)[0] == "dddu"


def test_branches_expresses_and_trains_that_start_or_end_share_the_sides():
    assert find("AB*CD", "D*A", "AB*XY", "Y*", "*BA", "*X")[0] == "ududdu"


def test_on_a_circle_the_nearest_stations_decide():
    assert find("ABC*DEA", "AED*CBA", "DEABC*", "*DEABC", "*CBAED")[0] == "uduud"


def test_a_train_that_turns_back_has_the_direction_of_its_arrival():
    ways, doubts, _ = find("A*B", "A*B", "A*C", "A*C", "B*C", "A*A", "C*A")
    assert ways == "uuuudud"
    assert [place for place, doubt in enumerate(doubts) if doubt == TURNS_BACK] == [4, 5]


def test_a_busy_service_that_turns_back_does_not_confuse_the_sides():
    assert find(*["E*e"] * 5, "W*E", "W*e", "e*W", positions=CROSS)[0] == "ddddduud"


def test_a_line_alongside_follows_the_main_line_whatever_its_own_ids_say():
    main = [passing("E*W", "up", "main")] * 2
    ways, doubts, _ = find(*main, passing("w*e", "up", "other"), positions=CROSS)
    assert (ways, doubts[-1]) == ("uud", OTHER_LINE)


def test_a_line_that_crosses_keeps_its_own_ids():
    main = [passing("W*E", "up", "main")] * 3
    crossing = [passing("N*S", "up", "other"), passing("S*N", "down", "other")]
    assert find(*main, *crossing, positions=CROSS)[0] == "uuuud"


def test_at_a_terminus_with_no_positions_all_arrivals_go_one_way():
    assert find("A*", "*A", "A*", "*B", "B*")[0] == "ududu"


def test_a_train_with_no_other_station_is_said_to_be_a_guess():
    assert find("*")[1][0].endswith("a guess")


@settings(max_examples=60, derandomize=True)
@given(st.lists(st.tuples(st.sets(st.sampled_from("BCDEFG")), st.booleans()), min_size=1))
def test_on_one_line_trains_differ_in_direction_only_if_they_run_opposite_ways(trains):
    journeys = [[at for at in "ABCD*EFGH" if at in {*calls, *"A*H"}] for calls, _ in trains]
    ways = find(*("".join(j[::-1] if t[1] else j) for j, t in zip(journeys, trains, strict=True)))
    assert [way == ways[0][0] for way in ways[0]] == [back == trains[0][1] for _, back in trains]
    assert not any(ways[1])

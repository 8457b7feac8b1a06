import pytest
from hypothesis import given
from hypothesis import strategies as st

from railtrainer.exercises.catalogue import catalogue
from simulators.axle_counter.equipment.circuit import STANDARD, Parts, ripple
from simulators.kernel.errors import InputError
from tests.simulators.axle_counter.bench import Bench, train


def tried(bench, end="a", **more):
    assert bench.do("test_head", end=end, **more) is None
    facts = bench.facts("head_tested")[-1]
    return facts["counts"], facts["chatters"]


def test_the_triggers_parts_give_the_thresholds_by_the_formulas():
    bench = Bench()
    # A twentieth of the way from 1 V to each limit: 1 + 11 / 20, and 1 - 13 / 20.
    bench.do("adjust", end="b", r1_kohm=95, r2_kohm=5, reference_v=1)
    assert bench.shows("lower_b", "upper_b", "lower_a", "upper_a") == (0.35, 1.55, 0.6, 0.9)
    assert bench.core.timeline.events[-1].text.startswith("Fitted R1 95 kΩ, R2 5 kΩ and Vref 1 V")


@given(st.integers(10, 1000), st.lists(st.integers(10, 220), min_size=2, max_size=2, unique=True))
def test_a_trimmer_leaves_parts_that_give_what_it_shows(r1_kohm, hundredths):
    thresholds = tuple(each / 100 for each in sorted(hundredths))
    assert Parts(r1_kohm=r1_kohm).trimmed(*thresholds).thresholds_v == thresholds


@pytest.mark.parametrize("parts", [{"reference_v": 2.4}, {"r2_kohm": 20}, {"r2_kohm": 0.001}])
def test_parts_that_give_unusable_thresholds_are_refused_whole(parts):
    bench = Bench()
    assert bench.do("adjust", end="a", input_kohm=8, **parts) == "thresholds_unusable"
    assert bench.shows("level_a", "r2_kohm_a", "reference_v_a") == (2.5, 1.5, 0.76)
    with pytest.raises(InputError, match="would give thresholds of"):
        Bench(boards=[{"end": "a", **parts}])


def test_a_threshold_is_set_by_a_trimmer_or_by_parts_but_not_by_both():
    bench = Bench(trimmers=False)
    assert bench.do("adjust", end="a", lower_v=0.5) == "no_trimmers"
    with pytest.raises(InputError, match="not both"):
        bench.do("adjust", end="a", lower_v=0.5, r2_kohm=2)


def test_more_gain_lifts_a_shallow_dip_above_the_threshold():
    bench = Bench(faults=[{"fault": "misaligned_head", "offset_mm": -5}])
    assert tried(bench) == (1, False)
    bench.do("adjust", end="a", input_kohm=5)
    assert (bench.shows("level_a", "dip_a"), tried(bench)) == ((5, "inadequate"), (0, False))


def test_too_little_gain_silences_the_head_until_it_is_put_right_and_reset():
    bench = Bench(reset="hard")
    bench.do("adjust", end="b", input_kohm=12)
    assert bench.shows("level_b", "section", "lcd_2") == (2.08, "failed", "HEAD B")
    bench.do("adjust", end="b", input_kohm=10)
    assert (bench.do("reset"), bench.signals) == (None, ("green", "red"))


def test_the_ripple_is_what_the_filters_response_at_twice_the_carrier_gives():
    # A rectified sine has two thirds of its mean at 10 kHz, which 0.3 ms divides by 18.9.
    shares = ripple(STANDARD.smoothing_ms)
    assert (max(shares) - min(shares)) / 2 == pytest.approx(2 / 3 / 18.9, rel=0.03)


@pytest.mark.parametrize(
    ("nf", "slow", "fast"),
    [(4.7, (1, True), (1, True)), (100, (1, False), (1, False)), (2200, (1, False), (0, False))],
)
def test_a_small_capacitor_chatters_and_a_large_one_loses_fast_wheels(nf, slow, fast):
    bench = Bench(boards=[{"end": "a", "smoothing_nf": nf}])
    assert (tried(bench), tried(bench, speed_kmh=160)) == (slow, fast)
    assert bench.shows("counts_at_speed_a", "chatters_a") == fast


def test_a_slow_level_loses_a_fast_train_safely_and_leaves_no_wheel_on_the_head():
    bench = Bench(train(speed_kmh=160), boards=[{"end": "b", "smoothing_nf": 2200}], reset="hard")
    bench.do("dispatch", end="a")
    bench.wait(300)
    assert bench.shows("count_in", "count_out", "train_T") == (22, 0, "b")
    assert (bench.signals, bench.dangers, bench.do("reset")) == (("red", "red"), [], None)


def test_the_trainee_answers_for_a_capacitor_that_they_fitted():
    bench = Bench(train())
    bench.do("adjust", end="a", smoothing_nf=2200)
    assert bench.dangers_left == ["head_unproved"]
    bench.do("dispatch", end="a")
    bench.do("adjust", end="b", input_kohm=9.5)
    assert bench.dangers == ["head_miscounting", "head_changed_in_use"]


def test_every_variant_starts_wrong_and_its_worked_answers_are_the_circuits_own():
    vary = catalogue().exercises["axle-counter-choose-the-parts"].document["vary"]
    for row in vary["spare"]:
        parts = Parts(r1_kohm=row["r1"], r2_kohm=row["r2"], reference_v=row["reference"])
        assert parts.thresholds_v[1] == row["upper"]
    for row in vary["sample"]:
        size_v = float(row["input"].removeprefix("\N{MINUS SIGN}"))
        assert Parts(input_kohm=row["kohm"]).gain * size_v == pytest.approx(row["output"])
    for sheet in vary["sheet"]:
        for capacitor in vary["capacitor"]:
            parts = {"r1_kohm": sheet["r1"], "r2_kohm": sheet["r2"]}
            parts |= {"reference_v": sheet["reference"], "smoothing_nf": capacitor["nf"]}
            assert tried(Bench(boards=[{"end": "a", **parts}]), speed_kmh=160) != (1, False)

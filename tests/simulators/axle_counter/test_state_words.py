from simulators.axle_counter.simulator import AXLE_COUNTER
from tests.simulators.axle_counter.bench import Bench, train


def test_every_value_that_a_trains_passage_gives_is_said_in_words():
    bench, words, said = Bench(train(), train(name="U")), AXLE_COUNTER.state_words, set()
    bench.do("dispatch", end="a")
    for _ in range(50):
        state = bench.core.state()
        said |= {words.clause(name, value) for name, value in state.items() if name in words}
        bench.wait(4)
    assert {"train T was still in the section", "train T was at station B"} <= said
    assert {"head A gave the wide and full dip", "the section held 5 vehicles"} <= said
    assert [each for each in said if "_" in each] == []

import pytest

from railtrainer.jobs.isolation import OverCapError
from railtrainer.materials.frames import analysis
from simulators.lever_frame.interlocking.table import Lever, LockingTable, Rule
from simulators.lever_frame.proof import diagrams
from simulators.lever_frame.proof.survey import prove


def test_diagrams_that_outgrow_their_room_are_a_cap_too(monkeypatch):
    monkeypatch.setattr(diagrams, "MOST_NODES", 200)
    rules = tuple(Rule(n, normal=(n * 7 % 61, n * 11 % 61)) for n in range(1, 61))
    with pytest.raises(OverCapError, match="too many combinations"):
        analysis.within_nodes(prove, LockingTable(tuple(map(Lever, range(1, 61))), rules))

"""Every reader, given a good file that has been damaged at random: a result or a clear error."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railtrainer.exercises.catalogue import LIBRARY
from railtrainer.imports.layout.reader import read_layout
from railtrainer.imports.locking_table.reader import read_locking_table
from railtrainer.imports.reading.documents import read_document
from railtrainer.imports.roster.reader import read_roster
from railtrainer.imports.timetable.files import scenario_timetable
from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play
from simulators.kernel.errors import InputError
from tests.nx import ts2_line


def read_exercise_file(data):
    return Play(read_exercise(read_document(data), 0), 0)


READERS = {
    read_roster: b'Name,Email,Student ID\n"Sample, Ann",ann@example.org,007\n',
    read_locking_table: b"No,Type,Released by,Locks normal\n1,signal,2 or 3,(3 w 2R)\n2,,,\n3,,,\n",
    scenario_timetable: b"Number,Direction,Platform,Arrival,Stay\n1A,up,3,10:30,3\n",
    read_layout: json.dumps(ts2_line(1)).encode(),
    read_exercise_file: (LIBRARY / "lever_frame/exercises/05-points-failure.toml").read_bytes(),
}
SCRAPS = [
    b"",
    b"0",
    b"-1",
    b"9" * 30,
    b"1e999",
    b"nan",
    b"null",
    b"[]",
    b"{}",
    b'"',
    b",",
    b"\n",
    b"\xff",
]


@pytest.mark.parametrize("read", READERS, ids=lambda read: read.__name__)
@settings(max_examples=250)
@given(data=st.data())
def test_a_damaged_file_is_read_or_refused_with_a_reason(read, data):
    content = READERS[read]
    assert read(content)
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(content)))
        scrap = data.draw(st.sampled_from(SCRAPS) | st.binary(max_size=3))
        content = content[:start] + scrap + content[start + data.draw(st.integers(0, 6)) :]
    try:
        outcome = read(content)
    except InputError as error:
        outcome = str(error)
    assert outcome

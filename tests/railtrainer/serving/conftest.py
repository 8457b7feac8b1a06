import pytest

from railtrainer.runs.attempts import start_assigned


@pytest.fixture
def exam(cast):
    return start_assigned(student=cast.student, assignment=cast.assign(mode="exam"))

import pytest

from railtrainer.materials.timetables.storing import create_timetable
from simulators.station.trains.timetable import TIMETABLES


@pytest.fixture
def stored(cast, client):
    client.force_login(cast.owner)
    return create_timetable(owner=cast.owner, name="Sample", trains=TIMETABLES["table-1"])

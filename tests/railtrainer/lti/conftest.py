import pytest

from tests.railtrainer.lti.school import School


@pytest.fixture
def school(db, lms):
    return School(lms)


@pytest.fixture
def course(school):
    """The class that stands for the platform's course `a`."""
    school.set_up_class()
    return school.platform.courses.get().course

from types import SimpleNamespace

import hypothesis
import pytest

from railtrainer.accounts.models import Role, User
from railtrainer.assignments.changes import create_assignment
from railtrainer.courses.teaching import create_course, enrol
from railtrainer.exercises.access import entries
from tests.server import Server, shared_database
from tests.sockets import Socket

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


@pytest.fixture
def cast(db):
    """A class with its owner and two students; and a rival instructor with an outsider."""

    def person(login, role=Role.STUDENT):
        return User.objects.create(username=login, name=f"Sample {login}", role=role, password="!")

    owner, rival = person("owner", Role.INSTRUCTOR), person("rival", Role.INSTRUCTOR)
    student, classmate, outsider = person("student"), person("classmate"), person("outsider")
    course = create_course(instructor=owner, name="Signalling 1", time_zone="Europe/London")
    enrol(course=course, student=student, is_home=True)
    enrol(course=course, student=classmate, is_home=True)
    enrol(
        course=create_course(instructor=rival, name="Other", time_zone="UTC"),
        student=outsider,
        is_home=True,
    )

    def assign(exercise_id="lever-frame-straight-route", mode="practice", more=(), **terms):
        usual = {"time_limit_s": 600, "attempts": 1} if mode == "exam" else {}
        tasks = [(entries([name])[name], weight) for name, weight in [(exercise_id, 1), *more]]
        terms = {"title": f"Sample {mode}", **usual, **terms}
        return create_assignment(course=course, tasks=tasks, mode=mode, **terms)

    return SimpleNamespace(
        owner=owner,
        rival=rival,
        student=student,
        classmate=classmate,
        outsider=outsider,
        course=course,
        assign=assign,
    )


@pytest.fixture(scope="session")
def shared_server(django_db_setup):
    from django.conf import settings

    with Server(settings.DATA_DIR, env=shared_database()) as server:
        yield server


@pytest.fixture
def server(shared_server, transactional_db):
    """A real daphne on the tests' own database. It must log no error."""
    before = shared_server.errors()
    yield shared_server
    assert shared_server.errors() == before


@pytest.fixture
def connect(server):
    sockets = []

    def connect(run, *arguments, to=server, **options):
        sockets.append(Socket(to, run, *arguments, **options))
        return sockets[-1]

    yield connect
    for socket in sockets:
        socket.close()


@pytest.fixture
def spare_server(server):
    """A second process on the same database, which a test may kill."""
    from django.conf import settings

    with Server(settings.DATA_DIR, env=shared_database()) as spare:
        yield spare

from contextlib import ExitStack, suppress
from datetime import UTC, datetime

import hypothesis
import pytest
import time_machine
from django.utils import timezone

from railtrainer.runs.models import Run
from tests.learning_platform import LearningPlatform
from tests.server import MANAGE, Server, after_running, eventually, shared_database
from tests.sockets import Socket
from tests.world import new_cast

hypothesis.settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
hypothesis.settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        needs_a_process = {"shared_server", "browser"} & set(item.fixturenames)
        if needs_a_process or hypothesis.is_hypothesis_test(item.function):
            item.add_marker(pytest.mark.slow)


@pytest.fixture(scope="session")
def django_db_modify_db_settings_xdist_suffix():
    """Each of pytest's processes has a data folder of its own, which its daphne must find."""


@pytest.fixture
def cast(db):
    return new_cast()


@pytest.fixture
def lms():
    with LearningPlatform() as platform:
        yield platform


@pytest.fixture
def clock():
    """A winter morning, when London's time is UTC. `clock.shift` moves it on."""
    with time_machine.travel(datetime(2031, 1, 6, 9, tzinfo=UTC)) as traveller:
        yield traveller


@pytest.fixture(scope="session")
def shared_server(django_db_setup):
    """It runs from one test to the next, because it is slow to start."""
    from django.conf import settings

    server = Server(settings.DATA_DIR, env=shared_database())
    yield server
    if server.is_started:
        server.kill()


@pytest.fixture
def db_alone(shared_server, transactional_db):
    """A database that commits, where no server of an earlier test does its background work."""
    if shared_server.is_started:
        shared_server.kill()
        shared_server.port = 0


@pytest.fixture
def server(shared_server, transactional_db):
    """A real daphne on the tests' own database. It must log no error."""
    if not shared_server.is_started:
        shared_server.start()
    before = shared_server.errors()
    yield shared_server
    # Let the server finish with the test's runs, or emptying the tables could deadlock with it.
    with suppress(AssertionError):
        eventually(lambda: not Run.objects.exclude(seen_at=None).exists(), seconds=1)
    for pk in Run.objects.filter(finished_at=None).values_list("pk", flat=True):
        Run.objects.filter(pk=pk).update(finished_at=timezone.now())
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
def new_server(server):
    """Starts a second server on the same database, which a test may change or kill."""
    from django.conf import settings

    with ExitStack() as started:

        def new_server(*options, first=""):
            command = after_running(first) if first else MANAGE
            spare = Server(settings.DATA_DIR, *options, command=command, env=shared_database())
            return started.enter_context(spare)

        yield new_server


@pytest.fixture
def spare_server(new_server):
    return new_server()

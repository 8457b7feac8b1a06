"""Jobs on the real server. A ticket that a test holds stands for someone else's long job."""

import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.db import connection
from django.urls import reverse
from django.utils import timezone

from benchmarks.visitor import Visitor
from railtrainer.accounts.models import User
from railtrainer.authoring.drafts import create_draft
from railtrainer.exercises.catalogue import catalogue
from railtrainer.jobs import queue
from railtrainer.jobs.models import Job, Lane
from railtrainer.materials.frames.models import OwnFrame
from railtrainer.materials.frames.storing import add_frame
from simulators.lever_frame.frames import FRAMES
from tests.railtrainer.materials.samples import TABLE
from tests.server import eventually, is_alive
from tests.sockets import visitor_for
from tests.world import fill_lane


@pytest.fixture
def threads():
    with ThreadPoolExecutor(30) as threads:
        yield threads
        queue.cancel()


def frame_of(user):
    return add_frame(owner=user, table=FRAMES["shunt-neck"].table, plan="", warnings=[])


def children_of_jobs(server):
    return [p for p in server.descendants() if is_alive(p) and p.ppid() != server.process.pid]


def test_thirty_waiting_proofs_hold_up_no_page_and_hold_no_connection(server, cast, threads):
    users = [User.objects.create(username=f"s{n}", name=f"Sample {n}") for n in range(30)]
    asked = [(visitor_for(server, user), frame_of(user)) for user in users]
    blocking = fill_lane(Lane.PROOFS, cast.rival)
    proofs = [threads.submit(each.post, f"/frames/{frame.pk}/proof/") for each, frame in asked]
    eventually(lambda: Job.objects.filter(place=None).count() == 30, seconds=60)

    assert Visitor(server.port).get("/health/") == "ok\n"
    assert visitor_for(server, cast.owner).upload("/frames/", "table", "box.csv", TABLE)[0]
    assert "Waiting for its turn, with" in visitor_for(server, users[0]).get("/jobs/")
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT count(*) FROM pg_stat_activity WHERE datname = current_catalog")
            assert cursor.fetchone()[0] < 30

    queue.cancel(owner__in=users[3:])
    blocking.delete()
    for each in proofs:
        each.result(60)
    assert set(OwnFrame.objects.exclude(analysis="").values_list("owner", flat=True)) == {
        user.pk for user in users[:3]
    }
    eventually(lambda: not Job.objects.exists())


def test_an_upload_that_is_cancelled_stores_nothing_and_says_so(server, cast, threads):
    fill_lane(Lane.FILES, cast.rival)
    uploader, other_tab = visitor_for(server, cast.student), visitor_for(server, cast.student)
    upload = threads.submit(uploader.upload, "/frames/", "table", "<b>.csv", TABLE)
    job = eventually(Job.objects.filter(owner=cast.student).first)
    assert "Reading “&lt;b&gt;.csv”" in other_tab.get("/jobs/")
    other_tab.post(f"/jobs/{job.pk}/cancel/")
    assert "It was cancelled, and nothing was changed." in uploader.get(upload.result(30)[0])
    assert not OwnFrame.objects.exists()


def test_a_job_is_given_up_when_its_browser_leaves(server, cast):
    fill_lane(Lane.QUICK, cast.rival)
    cookies = visitor_for(server, cast.owner).cookie_header
    path = f"/classes/{cast.course.pk}/gradebook/export/"
    with socket.create_connection(("127.0.0.1", server.port)) as client:
        client.send(f"GET {path} HTTP/1.1\r\nHost: localhost\r\nCookie: {cookies}\r\n\r\n".encode())
        eventually(Job.objects.filter(owner=cast.owner).exists)
    eventually(lambda: not Job.objects.filter(owner=cast.owner).exists())


def test_the_places_of_a_dead_process_are_given_to_others(server, cast):
    fill_lane(Lane.FILES, cast.rival).update(lease_ends_at=timezone.now() + timedelta(seconds=1))
    assert visitor_for(server, cast.student).upload("/frames/", "table", "box.csv", TABLE)[0]


@pytest.mark.parametrize("how", ["cancelled", "killed"])
def test_a_trial_that_is_stopped_leaves_no_process_and_can_start_again(spare_server, cast, how):
    draft = create_draft(owner=cast.owner, document=catalogue().exercises["nx-rush-hour"].document)
    visitor, page = visitor_for(spare_server, cast.owner), reverse("own_exercise", args=[draft.pk])
    visitor.post(page, do="publish")
    (child,) = eventually(lambda: children_of_jobs(spare_server))
    assert "Cancel the trial" in visitor.get(page)
    if how == "cancelled":
        visitor.post(page, do="cancel")
    else:
        child.parent().kill()
        Job.objects.update(lease_ends_at=timezone.now())
    eventually(lambda: not is_alive(child))
    assert "The last trial did not finish." in visitor_for(spare_server, cast.owner).get(page)
    draft.refresh_from_db()
    assert not draft.published

from datetime import timedelta

import pytest
from django.utils import timezone

from railtrainer.jobs import queue
from railtrainer.jobs.control import JobStoppedError
from railtrainer.jobs.models import Job, Lane


def join(user, title, lane=Lane.PROOFS, **more):
    return queue.join_queue(owner_id=user.pk, title=title, lane=lane, **more)


def turns():
    return [(job.title, place) for job, place in queue.next_turns(list(queue.live_jobs()))]


def test_the_oldest_go_first_but_one_user_cannot_take_a_whole_lane(cast):
    for user, title in [(cast.student, "a"), (cast.student, "b"), (cast.owner, "c")]:
        join(user, title)
    join(cast.rival, "d")
    join(cast.student, "e", Lane.FILES)
    assert turns() == [("a", 0), ("c", 1), ("e", 0)]


def test_a_place_is_given_again_when_its_job_has_gone(cast):
    first, second = join(cast.student, "a"), join(cast.owner, "b")
    join(cast.rival, "c")
    assert queue.take_place(first, 0)
    assert queue.take_place(second, 1)
    assert turns() == []
    assert [ahead for _, ahead in queue.jobs_of(cast.rival.pk)] == [2]
    second.delete()
    assert turns() == [("c", 1)]


@pytest.mark.django_db(transaction=True)
def test_two_processes_cannot_take_one_place(cast):
    assert queue.take_place(join(cast.student, "a"), 0)
    assert not queue.take_place(join(cast.owner, "b"), 0)


def test_a_job_whose_process_has_died_is_no_longer_under_way(cast):
    join(cast.owner, "a", key="trial")
    assert queue.is_under_way("trial")
    Job.objects.update(lease_ends_at=timezone.now() - timedelta(seconds=1))
    assert not queue.is_under_way("trial")


def test_a_user_may_have_only_so_many(cast):
    for _ in range(queue.MOST_JOBS_A_USER):
        join(cast.student, "a")
    with pytest.raises(JobStoppedError, match="10 jobs in the queue"):
        join(cast.student, "a")

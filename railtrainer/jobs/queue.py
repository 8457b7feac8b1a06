"""The queue's rules. It is kept in the database, so every process sees the same one."""

import socket
from collections.abc import Iterator, Sequence
from datetime import timedelta
from uuid import UUID

from django.db import IntegrityError
from django.db.models import QuerySet
from django.utils import timezone

from railtrainer.jobs.control import JobStoppedError
from railtrainer.jobs.models import Job, Lane

# For each lane on each machine. More at once would only take processor time from the students.
PLACES = 2
MOST_JOBS_A_USER = 10
LEASE = timedelta(seconds=15)
HOST = socket.gethostname()


def live_jobs() -> QuerySet[Job]:
    return Job.objects.filter(lease_ends_at__gt=timezone.now()).order_by("asked_at", "pk")


def join_queue(*, owner_id: int, title: str, lane: Lane, key: str = "") -> Job:
    """Raises JobStoppedError if the user has too many jobs."""
    if live_jobs().filter(owner=owner_id).count() >= MOST_JOBS_A_USER:
        raise JobStoppedError(
            f"You have {MOST_JOBS_A_USER} jobs in the queue, which is the limit. "
            "Wait for one to end, or cancel one."
        )
    now = timezone.now()
    return Job.objects.create(
        owner_id=owner_id,
        title=title[:200],
        lane=lane,
        key=key,
        host=HOST,
        asked_at=now,
        lease_ends_at=now + LEASE,
    )


def next_turns(jobs: Sequence[Job]) -> Iterator[tuple[Job, int]]:
    """Which of one machine's jobs get the free places: the oldest, with one a lane for a user."""
    running = [job for job in jobs if job.place is not None]
    taken = {(job.lane, job.place) for job in running}
    served = {(job.lane, job.owner_id) for job in running}
    for job in jobs:
        free = [place for place in range(PLACES) if (job.lane, place) not in taken]
        if free and not job.is_cancelled and (job.lane, job.owner_id) not in served:
            taken.add((job.lane, free[0]))
            served.add((job.lane, job.owner_id))
            yield job, free[0]


def take_place(job: Job, place: int) -> bool:
    """False if another process was quicker."""
    try:
        return bool(Job.objects.filter(pk=job.pk).update(place=place))
    except IntegrityError:
        return False


def renew(ids: Sequence[UUID]) -> None:
    Job.objects.filter(pk__in=ids).update(lease_ends_at=timezone.now() + LEASE)


def is_under_way(key: str) -> bool:
    return live_jobs().filter(key=key, is_cancelled=False).exists()


def cancel(**which: object) -> None:
    """The job's own process sees this within a moment, and stops the work."""
    Job.objects.filter(can_be_cancelled=True, **which).update(is_cancelled=True)


def jobs_of(owner_id: int) -> list[tuple[Job, int]]:
    """Each of a user's jobs, with how many are ahead of it in its lane."""
    jobs = list(live_jobs().filter(is_cancelled=False))

    def ahead_of(job: Job) -> int:
        rivals = (each for each in jobs if (each.host, each.lane) == (job.host, job.lane))
        return sum(each.place is not None or each.asked_at < job.asked_at for each in rivals)

    return [(job, ahead_of(job)) for job in jobs if job.owner_id == owner_id]

"""One thread in each process, which keeps that process's tickets and their work in step."""

import logging
import threading
from concurrent.futures import Future
from datetime import timedelta
from uuid import UUID

from django.db import close_old_connections, connection
from django.utils import timezone

from railtrainer.jobs import queue
from railtrainer.jobs.control import Control
from railtrainer.jobs.isolation import LONGEST_QUEUE_S
from railtrainer.jobs.models import Job

logger = logging.getLogger(__name__)

LOOK_EVERY_S = 0.1
RENEW_AFTER = timedelta(seconds=4)
CANCELLED = "It was cancelled, and nothing was changed."
LOST = "It was stopped, because the server lost its place in the queue. Try again."
TOO_BUSY = "The server is busy with other heavy work. Try again shortly."


class Ticket:
    """A job of this process. `turn` is resolved when it may start, or when it has been stopped."""

    def __init__(self, job: Job) -> None:
        self.id, self.title = job.pk, job.title
        self.control = Control(let_go=_give_back_connection)
        self.turn: Future[None] = Future()
        # So that nothing that waits for it can cancel it.
        self.turn.set_running_or_notify_cancel()
        self.has_ended = False
        _RUNNER.add(self)

    def cancel(self) -> None:
        self.control.stop(CANCELLED)
        _RUNNER.wake()

    def end(self) -> None:
        """It must be called, however the work ends. It does not block."""
        self.has_ended = True
        _RUNNER.wake()


def _give_back_connection() -> None:
    if not connection.in_atomic_block:
        connection.close()


class Runner:
    def __init__(self) -> None:
        self._tickets: dict[UUID, Ticket] = {}
        self._lock = threading.Lock()
        self._woken = threading.Event()
        self._is_running = False

    def add(self, ticket: Ticket) -> None:
        with self._lock:
            self._tickets[ticket.id] = ticket
            if not self._is_running:
                self._is_running = True
                threading.Thread(target=self._run, name="jobs", daemon=True).start()
        self.wake()

    def wake(self) -> None:
        self._woken.set()

    def _run(self) -> None:
        while tickets := self._present_tickets():
            try:
                self._look(tickets)
            except Exception as error:
                logger.warning("Could not read the queue of jobs: %s", error)
                self._give_up_waiting(tickets)
            close_old_connections()
            if self._tickets:
                self._woken.wait(LOOK_EVERY_S)
        connection.close()

    def _present_tickets(self) -> dict[UUID, Ticket]:
        with self._lock:
            self._woken.clear()
            self._is_running = bool(self._tickets)
            return dict(self._tickets)

    def _look(self, tickets: dict[UUID, Ticket]) -> None:
        if ended := [key for key, ticket in tickets.items() if ticket.has_ended]:
            for key in ended:
                del self._tickets[key], tickets[key]
            Job.objects.filter(pk__in=ended).delete()
        now = timezone.now()
        jobs = {job.pk: job for job in Job.objects.order_by("asked_at", "pk")}
        own = [jobs[key] for key in tickets if key in jobs]
        if any(job.lease_ends_at - now < queue.LEASE - RENEW_AFTER for job in own):
            queue.renew(list(tickets))
        if lost := [k for k, job in jobs.items() if job.lease_ends_at <= now and k not in tickets]:
            Job.objects.filter(pk__in=lost, lease_ends_at__lte=now).delete()
        for key, ticket in tickets.items():
            _follow(ticket, jobs.get(key))
        here = [job for job in jobs.values() if job.host == queue.HOST and job.pk not in lost]
        for job, place in queue.next_turns(here):
            ours = tickets.get(job.pk)
            if ours and not ours.turn.done() and queue.take_place(job, place):
                ours.turn.set_result(None)

    def _give_up_waiting(self, tickets: dict[UUID, Ticket]) -> None:
        """With the disk full or the database away, a turn might never come."""
        connection.close()
        for ticket in tickets.values():
            if not ticket.turn.done():
                ticket.control.stop(LOST)
                ticket.turn.set_result(None)


def _follow(ticket: Ticket, job: Job | None) -> None:
    """Tell the work what has happened to its ticket, and the ticket how far the work has come."""
    control, is_waiting = ticket.control, not ticket.turn.done()
    if job is None:
        control.stop(LOST)
    elif job.is_cancelled:
        control.stop(CANCELLED)
    elif is_waiting and (timezone.now() - job.asked_at).total_seconds() > LONGEST_QUEUE_S:
        control.stop(TOO_BUSY)
    if is_waiting and control.why_stopped:
        ticket.turn.set_result(None)
    shown = {name: getattr(control, name) for name in ("done", "total", "can_be_cancelled")}
    if job and any(getattr(job, name) != value for name, value in shown.items()):
        Job.objects.filter(pk=job.pk).update(**shown)


_RUNNER = Runner()

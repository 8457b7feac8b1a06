"""The live part: a hall fills, works, is disturbed, and outlives a crash."""

import asyncio
import time
from collections.abc import Awaitable, Sequence
from datetime import timedelta

from django.db import transaction
from django.db.models import F
from django.utils import timezone

from benchmarks.exam_hall.disturbances import PROOFS, Disturbances
from benchmarks.exam_hall.process import ServerProcess
from benchmarks.exam_hall.school import School, controls_of, exercises, lost_actions
from benchmarks.exam_hall.students import (
    PASSWORD,
    Student,
    p99,
    percentiles,
    take_seats,
    until,
    waits_ms,
)
from benchmarks.visitor import Visitor
from railtrainer.runs.models import Run

# The time for actions already sent to be answered.
DRAIN_S = 3


async def steady(
    server: ServerProcess, students: Sequence[Student], seconds: int, name: str
) -> tuple[float, float]:
    """The server's CPU for each action, and the p99 of the waits, both in milliseconds."""
    await asyncio.sleep(DRAIN_S)
    from_s, cpu_s = time.monotonic(), server.cpu_s()
    await asyncio.sleep(seconds)
    to_s, cpu_s = time.monotonic(), server.cpu_s() - cpu_s
    await asyncio.sleep(DRAIN_S)
    waits = waits_ms(students, from_s, to_s)
    each_ms = cpu_s * 1000 / len(waits)
    print(f"{name}, {sum(s.is_connected for s in students)} sockets: {percentiles(waits)}")
    print(f"  server CPU: {each_ms:.2f} ms an action, {cpu_s / seconds:.0%} of a core", flush=True)
    return each_ms, p99(waits)


async def baseline(runs: int, seconds: int) -> float:
    listen = "tcp:port={port}:interface=127.0.0.1:backlog=1024"
    application = "benchmarks.exam_hall.echo:application"
    with ServerProcess("-m", "daphne", "-v", "0", "-e", listen, application) as server:
        actions = controls_of(exercises()[0])
        students = [Student(server.port, f"s{n}", 0, actions) for n in range(runs)]
        for student in students:
            await student.connect(greeted=False)
        each_ms, _ = await steady(server, students, seconds, "Bare echo")
        for student in students:
            student.stop()
    return each_ms


class Hall:
    """Two classes come in through the pages. The other students are seated directly.

    It is disturbed while it has `busy` runs, and is then filled to `runs`.
    """

    @transaction.atomic
    def __init__(
        self, server: ServerProcess, school: School, runs: int, busy: int, size: int
    ) -> None:
        self._server, self._size, self._busy, mix = server, size, busy, exercises()
        self._disturbances = Disturbances(school, server.port, size)
        self._seated = [
            student
            for start in range(2 * size, runs, size)
            for student in school.hall(server.port, min(size, runs - start), mix)
        ]
        for student in self._seated:
            school.seat(student)
        self._early, self._late = (school.hall(server.port, size, each) for each in (mix, mix[:1]))
        for student in (*self._early, *self._late):
            student.visitor.cache = set()
        self._everyone = [*self._early, *self._seated, *self._late]
        self._quiet_ms = 0.0

    async def measure(self, seconds: int, echo_ms: float) -> None:
        seated, busy = self._seated, self._busy - 2 * self._size
        size = min(self._size, busy)
        await take_seats(seated[:size])
        await self._arrive(self._early, seated[:size], seconds // 2 + 1)
        await self._fill(seated[size:busy])
        await self._arrive(self._late, [*self._early, *seated[:busy]], seconds // 2 + 1)

        watching = asyncio.create_task(_watch_the_wall(self._server.port, self._late[0].exam_id))
        working = [*self._early, *seated[:busy], *self._late]
        _, self._quiet_ms = await steady(self._server, working, seconds // 2 + 1, "A busy hall")
        await self._disturb(working)

        await self._fill(seated[busy:])
        own_ms, self._quiet_ms = await steady(self._server, self._everyone, seconds, "A full hall")
        print(f"  CPU for each action: {own_ms / echo_ms:.2f} times the bare echo's")
        watching.cancel()
        await self._end_an_exam()
        await self._crash()
        for student in self._everyone:
            student.stop()

    async def _disturb(self, working: list[Student]) -> None:
        for name, work in (
            (f"{self._size} exams were regraded", self._disturbances.regrade),
            (f"{PROOFS} tables were proved", self._disturbances.proofs),
            ("Three uploads were refused", self._disturbances.refused_uploads),
        ):
            await self._during(name, asyncio.to_thread(work), working)
        leaving, staying = working[: len(working) * 7 // 10], working[len(working) * 7 // 10 :]
        for student in leaving:
            student.stop()
        await self._during(f"{len(leaving)} dropped and reconnected", _back(leaving), staying)

    async def _arrive(self, crowd: list[Student], others: list[Student], quiet_s: int) -> None:
        if others:
            _, self._quiet_ms = await steady(self._server, others, quiet_s, "Before a class")
        arrivals = asyncio.gather(*(student.arrive() for student in crowd))
        await self._during(f"{len(crowd)} signed in and started", arrivals, others)

    async def _fill(self, students: list[Student]) -> None:
        before_kb = self._server.memory_kb()
        await take_seats(students)
        await asyncio.sleep(DRAIN_S)
        if students:
            each_kb = (self._server.memory_kb() - before_kb) / len(students)
            print(f"Memory: {before_kb / 1000:.0f} MB, then {each_kb:.0f} kB for each further run")

    async def _end_an_exam(self) -> None:
        others = [*self._early, *self._seated]
        ending = Run.objects.filter(assignment=self._late[0].exam_id, finished_at=None)
        deadline = timezone.now() + timedelta(seconds=5)
        await asyncio.to_thread(ending.update, deadline=deadline, revision=F("revision") + 1)
        await asyncio.sleep(5)
        ended = until(lambda: all(student.finished_s for student in self._late))
        await self._during(f"{len(self._late)} exams ended together", ended, others)

    async def _crash(self) -> None:
        others = [*self._early, *self._seated]
        dropped = sum(not student.is_connected for student in others)
        self._server.kill()
        await until(lambda: not any(student.is_connected for student in self._everyone))
        lost, told = lost_actions(self._everyone)
        print(f"Dropped by the server: {dropped} runs")
        print(f"After kill -9: {lost} lost of {told} acknowledged actions")
        self._server.start()
        await self._during(f"After a restart, {len(others)} reconnected", _back(others))

    async def _during(
        self, what: str, work: Awaitable[object], others: Sequence[Student] = ()
    ) -> None:
        from_s = time.monotonic()
        await work
        to_s = time.monotonic()
        await asyncio.sleep(DRAIN_S)
        print(f"{what} in {to_s - from_s:.1f} s", flush=True)
        if waits := waits_ms(others, from_s, to_s):
            times = f"{p99(waits) / self._quiet_ms:.1f} times their quiet p99"
            print(
                f"  the {len(others)} runs in progress: {percentiles(waits)}; {times}", flush=True
            )


async def _back(students: Sequence[Student]) -> None:
    await asyncio.gather(*(student.reconnect() for student in students))


async def _watch_the_wall(port: int, exam_id: int) -> None:
    instructor = Visitor(port)
    await asyncio.to_thread(instructor.sign_in, "instructor", PASSWORD)
    while True:
        await asyncio.to_thread(
            instructor.get, f"/assignments/{exam_id}/", **{"HX-Request": "true"}
        )
        await asyncio.sleep(3)

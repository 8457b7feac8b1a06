"""The live part: a hall fills, works, ends an exam together, and outlives a crash."""

import asyncio
import time
from collections.abc import Callable, Sequence
from datetime import timedelta

from django.db.models import F
from django.utils import timezone

from benchmarks.exam_hall.process import ServerProcess
from benchmarks.exam_hall.school import School, controls_of, exercises
from benchmarks.exam_hall.students import PASSWORD, Student, percentiles, waits_ms
from benchmarks.visitor import Visitor
from railtrainer.runs.models import JournalEntry, Run

# The time for actions already sent to be answered.
DRAIN_S = 3


async def cpu_for_each_action_ms(
    server: ServerProcess, students: Sequence[Student], seconds: int, name: str
) -> float:
    await asyncio.sleep(DRAIN_S)
    from_s, cpu_s = time.monotonic(), server.cpu_s()
    await asyncio.sleep(seconds)
    to_s, cpu_s = time.monotonic(), server.cpu_s() - cpu_s
    await asyncio.sleep(DRAIN_S)
    waits = waits_ms(students, from_s, to_s)
    each_ms = cpu_s * 1000 / len(waits)
    print(f"{name}, {sum(s.is_connected for s in students)} sockets: {percentiles(waits)}")
    print(f"  server CPU: {each_ms:.2f} ms an action, {cpu_s / seconds:.0%} of a core", flush=True)
    return each_ms


async def baseline(runs: int, seconds: int) -> float:
    listen = "tcp:port={port}:interface=127.0.0.1:backlog=1024"
    application = "benchmarks.exam_hall.echo:application"
    with ServerProcess("-m", "daphne", "-v", "0", "-e", listen, application) as server:
        actions = controls_of(exercises()[0])
        students = [Student(server.port, f"s{n}", 0, actions) for n in range(runs)]
        for student in students:
            await student.connect(greeted=False)
        each_ms = await cpu_for_each_action_ms(server, students, seconds, "Bare echo")
        for student in students:
            student.stop()
    return each_ms


async def hall(
    server: ServerProcess, school: School, runs: int, size: int, seconds: int, *, cold: bool
) -> float:
    mix = exercises()
    seated = [
        s
        for n in range(size, runs, size)
        for s in school.hall(server.port, min(size, runs - n), mix)
    ]
    crowd = school.hall(server.port, size, mix[:1])
    for student in crowd:
        student.visitor.cache = set() if cold else None
    everyone = [*seated, *crowd]
    first, rest = seated[:size], seated[size:]
    for student in seated:
        school.seat(student)
    for student in first[: len(mix)]:
        await student.connect()
    empty_kb = server.memory_kb()
    await _take_seats(first[len(mix) :])

    from_s = time.monotonic()
    await asyncio.gather(*(student.arrive() for student in crowd))
    await _report(f"{size} signed in and started together", from_s, time.monotonic(), first)
    await _take_seats(rest)

    watching = asyncio.create_task(_watch_the_wall(server.port, crowd[0].exam_id))
    from_s, full_kb = time.monotonic(), server.memory_kb()
    each_ms = await cpu_for_each_action_ms(server, everyone, seconds, "Railtrainer")
    used_kb, actions = server.memory_kb(), len(waits_ms(everyone, from_s, time.monotonic()))
    print(
        f"  server memory: {(used_kb - empty_kb) / (runs - len(mix)):.0f} kB a run,"
        f" growing by {(used_kb - full_kb) / actions:.1f} kB an action"
    )
    watching.cancel()

    ending = Run.objects.filter(assignment=crowd[0].exam_id, finished_at=None)
    ending.update(deadline=timezone.now() + timedelta(seconds=5), revision=F("revision") + 1)
    from_s = time.monotonic() + 5
    await _until(lambda: not ending.exists())
    await _report(f"{size} exams ended together", from_s, time.monotonic(), seated)

    server.kill()
    await _until(lambda: not any(student.is_connected for student in everyone))
    stored = set(JournalEntry.objects.exclude(seq=None).values_list("run__user__username", "seq"))
    told = {(student.login, seq) for student in everyone for seq in student.acknowledged}
    print(f"After kill -9: {len(told - stored)} lost of {len(told)} acknowledged actions")
    server.start()
    for name, group, others in (("the first", first, []), ("the other", rest, first)):
        from_s = time.monotonic()
        await asyncio.gather(*(student.reconnect() for student in group))
        await _report(
            f"After a restart, {name} {len(group)} reconnected", from_s, time.monotonic(), others
        )
    for student in everyone:
        student.stop()
    return each_ms


async def _take_seats(students: Sequence[Student]) -> None:
    for start in range(0, len(students), 50):
        await asyncio.gather(*(student.connect() for student in students[start : start + 50]))


async def _report(what: str, from_s: float, to_s: float, others: Sequence[Student]) -> None:
    await asyncio.sleep(DRAIN_S)
    print(f"{what} in {to_s - from_s:.1f} s", flush=True)
    if others:
        print(
            f"  the {len(others)} runs in progress: {percentiles(waits_ms(others, from_s, to_s))}"
        )


async def _until(check: Callable[[], bool]) -> None:
    async with asyncio.timeout(120):
        while not check():
            await asyncio.sleep(0.1)


async def _watch_the_wall(port: int, exam_id: int) -> None:
    instructor = Visitor(port)
    await asyncio.to_thread(instructor.sign_in, "instructor", PASSWORD)
    while True:
        await asyncio.to_thread(
            instructor.get, f"/assignments/{exam_id}/", **{"HX-Request": "true"}
        )
        await asyncio.sleep(3)

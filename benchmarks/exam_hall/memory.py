"""How the server's memory grows through an exam of a full hour."""

import asyncio
import time

from benchmarks.exam_hall.process import ServerProcess
from benchmarks.exam_hall.school import School, exercises
from benchmarks.exam_hall.students import percentiles, take_seats, waits_ms

MINUTES, STEP_MINUTES = 60, 10


async def over_an_hour(server: ServerProcess, school: School, runs: int) -> None:
    students = school.hall(server.port, runs, exercises())
    for student in students:
        school.seat(student)
    await take_seats(students)
    first_kb, actions = server.memory_kb(), 0
    print(f"{runs} runs have started, and the server has {first_kb / 1000:.0f} MB", flush=True)
    for minute in range(STEP_MINUTES, MINUTES + 1, STEP_MINUTES):
        from_s = time.monotonic()
        await asyncio.sleep(STEP_MINUTES * 60)
        used_kb, waits = server.memory_kb(), waits_ms(students, from_s, time.monotonic())
        actions += len(waits)
        print(
            f"  after {minute} minutes, {sum(each.is_connected for each in students)} runs:"
            f" {used_kb / 1000:.0f} MB, {(used_kb - first_kb) / actions:.3f} kB more an action;"
            f" {percentiles(waits)}",
            flush=True,
        )
    for student in students:
        student.stop()

"""Kill `serve` or one of its processes again and again in mid-exam, and look for lost work."""

import argparse
import asyncio
import random
import sys
from collections import Counter
from contextlib import suppress

from benchmarks.scratch import run_on_scratch_data

STUDENTS = 20
# Faster than any student, so that a kill usually finds a commit under way.
EVERY_S = 0.2
VICTIMS = {"exams": 5, "serve": 2, "pages": 1, "practice": 1, "housekeeping": 1}
LONGEST_S_A_KILL = 30


async def soak(kills: int, seed: int) -> None:
    # These use models, so they can be imported only once Django is set up.
    from django.db import connection

    from benchmarks.exam_hall.process import SERVE, ServerProcess
    from benchmarks.exam_hall.school import School, exercises, lost_actions
    from benchmarks.exam_hall.students import Student, until

    async def keep_working(student: Student) -> None:
        while not student.finished_s:
            if not student.is_connected:
                with suppress(ConnectionError):
                    await student.connect()
            await asyncio.sleep(0.1)

    async def until_all_are_answered() -> None:
        before = {each: len(each.acknowledged) for each in students}
        await until(lambda: all(s.finished_s or len(s.acknowledged) > before[s] for s in before))

    school, chance, killed = School(), random.Random(seed), Counter[str]()
    with ServerProcess(*SERVE) as server:
        students = school.hall(server.port, STUDENTS, exercises())
        for student in students:
            school.seat(student)
            student.every_s = EVERY_S
        working = [asyncio.create_task(keep_working(each)) for each in students]
        for victim in chance.choices(list(VICTIMS), list(VICTIMS.values()), k=kills):
            await until_all_are_answered()
            await asyncio.sleep(chance.random())
            if victim == "serve":
                server.kill()
                server.start()
            else:
                await until(lambda: server.workers(victim))  # noqa: B023
                chance.choice(server.workers(victim)).kill()
            killed[victim] += 1
            # Answers that were already on their way show nothing of the new process.
            await asyncio.sleep(EVERY_S)
        await until_all_are_answered()
        for each in working:
            each.cancel()

    lost, told = lost_actions(students)
    with connection.cursor() as cursor:
        (state,) = cursor.execute("PRAGMA integrity_check").fetchone()
    print(f"{kills} kills: {', '.join(f'{n} of {name}' for name, n in killed.most_common())}")
    print(f"{sum(not each.finished_s for each in students)} of {STUDENTS} exams were still open")
    print(f"{lost} lost of {told} acknowledged actions. The database's own check says: {state}")
    if lost or state != "ok":
        sys.exit(1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200, help="up to 500")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if not 1 <= options.kills <= 500:
        parser.error("--kills is from 1 to 500")
    longest_s = 120 + options.kills * LONGEST_S_A_KILL
    run_on_scratch_data(lambda: soak(options.kills, options.seed), longest_s)


main()

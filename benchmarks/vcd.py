"""What one cab costs."""

import time
import tracemalloc
from collections.abc import Callable
from typing import Any

from simulators.grading.exercise import read_exercise
from simulators.grading.play import Play

LINE = {
    "limit_kmh": 100,
    "whistle_boards_m": list(range(1000, 60_000, 2000)),
    "signals": [{"name": f"S{at_m}", "at_m": at_m} for at_m in range(500, 60_000, 1500)],
}
DOCUMENT = {"format": 1, "id": "hour", "simulator": "vcd", "title": "An hour", "brief": "Drive."}
EXERCISE = read_exercise(DOCUMENT | {"scenario": {"speed_kmh": 80, "line": LINE}}, 0)
ROUND: list[dict[str, Any]] = [
    {"do": "pedal"},
    {"do": "controller", "position": "off"},
    {"do": "brake", "applied": True, "level": "light"},
    {"do": "brake", "applied": False},
    {"do": "controller", "position": "power", "notch": 3},
    {"do": "horn"},
]


def driven(actions: int, apart_ms: int) -> Play:
    play = Play(EXERCISE, 0)
    journal = [(number * apart_ms, ROUND[number % len(ROUND)]) for number in range(actions)]
    play.replay(journal, actions * apart_ms)
    return play


def cpu_ms(work: Callable[[], object], repeats: int) -> float:
    began = time.process_time()
    for _ in range(repeats):
        work()
    return (time.process_time() - began) / repeats * 1000


def main() -> None:
    print(f"start: {cpu_ms(lambda: Play(EXERCISE, 0), 200):.2f} ms")
    print(f"replay of 1,800 actions in an hour: {cpu_ms(lambda: driven(1800, 2000), 10):.0f} ms")
    print(f"panel: {cpu_ms(driven(1800, 2000).core.panel, 5000) * 1000:.0f} microseconds")
    tracemalloc.start()
    plays = [driven(60, 10_000) for _ in range(50)]
    for play in plays:
        play.core.panel()
    kilobytes = tracemalloc.get_traced_memory()[0] / len(plays) / 1000
    print(f"memory after 60 actions in 10 minutes: {kilobytes:.0f} kB")


if __name__ == "__main__":
    main()
